// npm runs this after an install in a checkout, before packing, and when installing from a git URL.
// The scripts that install dependencies for themselves go on to build only what they need.
if (!process.env.XYLEM_SKIP_BUILD) await import('./build.js');
