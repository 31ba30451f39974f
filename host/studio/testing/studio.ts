import { readFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { DEFAULTS } from '../../settings/settings.ts';
import { studioRoutes } from '../routes.ts';
import { serve } from '../server/serve.ts';
import { openPage } from './browser.ts';

export const designed = (page) => page.waitForSelector('#plots[aria-busy=false]');

/** Serves the studio and opens it. `prepare` gets the page before it is loaded. */
export async function openStudio({ settings, prepare, ...options } = {}) {
  const server = await serve(await studioRoutes({ ...DEFAULTS, ...settings }), '0');
  onTestFinished(() => server.close());
  const page = await openPage(server.url, options, prepare);
  await designed(page);
  return page;
}

/** Drops files on the page, given as `{ name: text or bytes }`. */
export async function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString('base64'),
  ]);
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of files) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

export async function download(page, kind) {
  await page.selectOption('#download-kind', kind);
  const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return readFileSync(await file.path(), 'utf8');
}

export const seeText = (page, selector, text) =>
  page.locator(selector).filter({ hasText: text }).first().waitFor();
