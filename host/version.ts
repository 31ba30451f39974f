/** The release, as in package.json. Images carry it in their header. */
export const VERSION = '0.1.0';
