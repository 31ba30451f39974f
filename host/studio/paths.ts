/** Where the server puts the parts of the design page. */
export const PATHS = {
  controlsStyle: '/controls.css',
  layoutStyle: '/layout.css',
  script: '/studio.js',
  start: '/start.json',
  /** Followed by a job's name. */
  jobs: '/jobs/',
  boardWorker: '/board-worker.js',
  worklet: '/worklet.js',
} as const;
