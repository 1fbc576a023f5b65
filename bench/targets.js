// A target judges a row's results, of which Xylem's is the first.
import { MB } from './inputs.js';

const times = (ratio) => `${ratio.toFixed(2)}×`;
const named = (results, name) => results.find((result) => result.name === name);
const fasterOf = (peers) => `${peers.length > 1 ? 'the faster of ' : ''}${peers.join(', ')}`;
const bestTime = (results, peers) => Math.min(...peers.map((peer) => named(results, peer).seconds));

export const fasterThan = (factor, ...peers) => ({
  goal: `≥ ${factor}× as fast as ${fasterOf(peers)}`,
  judge(results) {
    const ratio = bestTime(results, peers) / results[0].seconds;
    return { figure: times(ratio), met: ratio >= factor };
  },
});

export const timeWithin = (factor, ...peers) => ({
  goal: `≤ ${factor}× the time of ${fasterOf(peers)}`,
  judge(results) {
    const ratio = results[0].seconds / bestTime(results, peers);
    return { figure: times(ratio), met: ratio <= factor };
  },
});

export const memoryWithin = (megabytes) => ({
  goal: `≤ ${megabytes} MB`,
  judge: ([{ bytes }]) => ({ figure: `${Math.ceil(bytes / MB)} MB`, met: bytes <= megabytes * MB }),
});

export const memoryUnder = (share, peer) => ({
  goal: `< ${share}× the memory of ${peer}`,
  judge(results) {
    const ratio = results[0].bytes / named(results, peer).bytes;
    return { figure: times(ratio), met: ratio < share };
  },
});
