/** The library's worker script. It has no jobs of its own, and only helps forks. */
import { serve } from './serve';

serve({});
