// What the programs of this folder ask of TypeScript. Each is given only those that it calls.

/** Whether the element that this record starts is to be kept as it is. */
export declare function isPreserved(record: i32): bool;
/** For an element whose bit lies before those of this batch. */
export declare function keepWhole(element: f64): void;
export declare function noteStrayText(endRecord: i32, offset: f64, elementsInside: f64): void;
/** Takes the first bytes of BLOCK. */
export declare function flush(count: i32): void;
/** Moves the bytes from `unread` to the start of BLOCK, reads on, and returns where they end. */
export declare function refill(unread: i32): i32;
