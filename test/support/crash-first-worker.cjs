// Preloaded into the bot: ends its first worker thread in the middle of a job.
const { threadId } = require('node:worker_threads');

if (threadId === 1) setTimeout(() => process.exit(1), 1000);
