import type { IncomingHttpHeaders } from 'node:http';

/** The page loads nothing from elsewhere, runs no inline script, and cannot be framed. Plots carry their own styles. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "connect-src 'self'",
  "img-src 'self' data:",
  'media-src blob:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const safetyHeaders = (policy = POLICY.join('; ')): Record<string, string> => ({
  'Content-Security-Policy': policy,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
});

export const isLoopback = (host: string): boolean =>
  /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

/**
 * Why a request is not from the studio's own page, if it is not. Any site that the user has open can send
 * requests to loopback, or point a name of its own at it. Any port passes, as it may be a forwarded one.
 */
export function whyForeign({ host = '', origin, ...headers }: IncomingHttpHeaders): string | undefined {
  if (!isLoopback(host.replace(/:\d+$/, '')))
    return 'The studio answers only to localhost and loopback addresses.';
  const fromElsewhere = /^(cross|same)-site$/.test(String(headers['sec-fetch-site']));
  const followsLink = headers['sec-fetch-dest'] === 'document' && origin === undefined;
  if ((origin !== undefined && origin !== `http://${host}`) || (fromElsewhere && !followsLink)) {
    return 'The studio answers only to its own page.';
  }
  return undefined;
}
