/** The command line's worker script. */
import { serve } from '../node/jobs/serve';

serve({ files: async () => (await import('./side-by-side')).filesJob });
