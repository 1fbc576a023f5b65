/** How a character of the source is coloured. */
export const Style = {
  text: 0,
  punctuation: 1,
  name: 2,
  attribute: 3,
  value: 4,
  reference: 5,
  comment: 6,
  cdata: 7,
  meta: 8,
  invalid: 9,
} as const;
