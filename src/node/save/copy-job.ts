import { chunksOf, type ByteSink, type ByteSource } from '../../core/text/byte-source';
import type { Job } from '../../core/job';

export function* copyJob(source: ByteSource, sink: ByteSink): Job<void> {
  let done = 0;
  for (const chunk of chunksOf(source)) {
    sink(chunk);
    done += chunk.length;
    yield { done, total: source.size };
  }
}
