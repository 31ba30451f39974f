import { element, pressed, showProblem } from './view.ts';

const RETRY_MS = 1000;
const TIMEOUT_MS = 30_000;

export class Refusal extends Error {}

/** Waits for as long as the server is away. Throws a `Refusal` if it answers with an error. */
export async function request(path: string, body?: unknown): Promise<Response> {
  const post = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  for (;;) {
    try {
      const response = await fetch(path, {
        ...(body === undefined ? {} : post),
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      // The server can also go away in the middle of its reply.
      const whole = new Response(await response.blob());
      showProblem('');
      if (!response.ok) throw new Refusal(await whole.text());
      return whole;
    } catch (error) {
      if (error instanceof Refusal) throw error;
      showProblem('Isophone is not answering. Start it again, and this page will carry on. Nothing is lost.');
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/** Also outlasts a refusal, such as a results file that a spreadsheet holds open: the listener may try again. */
export async function insist(path: string, body?: unknown): Promise<Response> {
  for (;;) {
    try {
      return await request(path, body);
    } catch (error) {
      showProblem((error as Refusal).message);
      element('retry').hidden = false;
      element('retry').focus();
      await pressed('retry');
      element('retry').hidden = true;
    }
  }
}
