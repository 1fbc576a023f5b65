// What the programs of this folder ask of TypeScript. Each is given only those that it calls.

/** The traits of content/layout.ts that every element has with the name of this start tag. */
export declare function traitsOfName(record: i32): i32;
/** Shows a start tag that declares a namespace, which may change the traits of names. */
export declare function readDeclarations(record: i32): void;
/** Whether the `xml:space` of this start tag is "preserve". */
export declare function saysPreserve(record: i32): bool;
/** Sets a bit of the plan that lies before those of this batch. */
export declare function setEarlierBit(bit: f64): void;
export declare function noteStrayText(
  endRecord: i32,
  offset: f64,
  elementsInside: f64,
  standsAlone: bool,
): void;
/** Takes the first bytes of BLOCK. */
export declare function flush(count: i32): void;
/** Moves the bytes from `unread` to the start of BLOCK, reads on, and returns where they end. */
export declare function refill(unread: i32): i32;
