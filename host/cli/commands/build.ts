import type { Command } from 'commander';
import { refuseOverwrite, writeWhole } from '../../files/write.ts';
import { buildFromSettings, IMAGE_KEYS, imageSummary } from '../image-options.ts';
import { printJson } from '../output.ts';
import { addSettingsOptions, resolveSettings } from '../settings-options.ts';

export function define(command: Command): void {
  addSettingsOptions(command.requiredOption('--out <image>', 'the .js file to write'), IMAGE_KEYS)
    .option('--json', "print the image's header as JSON")
    .action(async ({ out, json }: { out: string; json?: boolean }) => {
      const { image, inputs } = await buildFromSettings(await resolveSettings(command));
      await refuseOverwrite(out, inputs);
      await writeWhole(out, image.text);
      const { text, ...header } = image;
      if (json) printJson({ file: out, bytes: text.length, ...header });
      else console.log(`${out}: image ${imageSummary(image)}`);
    });
}
