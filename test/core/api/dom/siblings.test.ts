import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DomError, XmlElement, type XmlNode } from '../../../../src/core';

const COUNT = 9;
const keyOf = (node: XmlNode) => Number((node as XmlElement).attributes.get('k'));
const byKey = (left: XmlNode, right: XmlNode) => keyOf(left) - keyOf(right);

/** A forest as plain arrays. */
class Model {
  constructor(readonly lists: Map<XmlElement, XmlElement[]>) {}
  of = (node: XmlElement) => this.lists.get(node)!;
  parentOf = (node: XmlElement) =>
    [...this.lists.keys()].find((one) => this.of(one).includes(node));
  holds = (outer: XmlElement, inner?: XmlElement): boolean =>
    inner !== undefined && (outer === inner || this.holds(outer, this.parentOf(inner)));

  remove(node?: XmlElement) {
    const parent = node && this.parentOf(node);
    if (parent) this.of(parent).splice(this.of(parent).indexOf(node), 1);
  }

  /** False where the tree must refuse. */
  insert(parent: XmlElement | undefined, nodes: XmlElement[], at: (list: XmlElement[]) => number) {
    if (!parent || nodes.some((node) => this.holds(node, parent))) return false;
    const list = this.of(parent);
    const place = new XmlElement('place');
    list.splice(at(list), 0, place);
    for (const node of nodes) {
      this.remove(node);
      list.splice(list.indexOf(place), 0, node);
    }
    this.remove(place);
    return true;
  }
}

type Step = (model: Model, a: XmlElement, b: XmlElement, c: XmlElement) => [unknown, () => unknown];

/** Each changes the model, and gives false if the real change, which it also gives, must be refused. */
const STEPS: Record<string, Step> = {
  append: (m, a, b) => [m.insert(a, [b], (list) => list.length), () => a.append(b)],
  appendTwo: (m, a, b, c) => [m.insert(a, [b, c], (list) => list.length), () => a.append(b, c)],
  prepend: (m, a, b, c) => [m.insert(a, [b, c], () => 0), () => a.prepend(b, c)],
  before: (m, a, b, c) => [
    m.insert(m.parentOf(a), [b, c], (list) => list.indexOf(a)),
    () => a.before(b, c),
  ],
  after: (m, a, b) => [
    m.insert(m.parentOf(a), [b], (list) => list.indexOf(a) + 1),
    () => a.after(b),
  ],
  replaceWith(m, a, b) {
    const isAllowed = m.insert(m.parentOf(a), [b], (list) => list.indexOf(a));
    if (isAllowed && a !== b) m.remove(a);
    return [isAllowed, () => a.replaceWith(b)];
  },
  remove: (m, a) => [m.remove(a), () => a.remove()],
  takeFirst(m, a) {
    const taken = m.of(a).shift();
    return [true, () => expect(a.takeFirst()).toBe(taken)];
  },
  takeLast(m, a) {
    const taken = m.of(a).pop();
    return [true, () => expect(a.takeLast()).toBe(taken)];
  },
  removeRange(m, a, b) {
    const parent = m.parentOf(a) ?? a;
    const [from, to] = [a, b].map((node) => m.of(parent).indexOf(node));
    const range = from >= 0 && from <= to && m.of(parent).splice(from, to - from + 1);
    const remove = () => [...parent.removeRange(a, b).children()].map((node) => node.remove());
    return [range, () => expect(namesOf(remove())).toEqual(range && namesOf(range))];
  },
  swap(m, a, b) {
    const [here, there] = [m.parentOf(a), m.parentOf(b)];
    const isAllowed = !!here && !!there && (a === b || !(m.holds(a, b) || m.holds(b, a)));
    if (isAllowed) {
      const [first, second] = [m.of(here).indexOf(a), m.of(there).indexOf(b)];
      m.of(here)[first] = b;
      m.of(there)[second] = a;
    }
    return [isAllowed, () => a.swapWith(b)];
  },
  reverse: (m, a) => [m.of(a).reverse(), () => a.reverse()],
  sort: (m, a) => [m.of(a).sort(byKey), () => a.sort(byKey)],
  insertSorted(m, a, b) {
    a.sort(byKey);
    m.of(a).sort(byKey);
    const isAllowed = m.insert(a, [b], (list) => list.length);
    m.of(a).sort(byKey);
    return [isAllowed, () => a.insertSorted(b, byKey)];
  },
  merge(m, a, b) {
    for (const parent of [a, b]) {
      parent.sort(byKey);
      m.of(parent).sort(byKey);
    }
    const isAllowed = a === b || m.insert(a, [...m.of(b)], (list) => list.length);
    m.of(a).sort(byKey);
    return [isAllowed, () => a.merge(b, byKey)];
  },
};

const namesOf = (nodes: Iterable<XmlNode | undefined>) =>
  [...nodes].map((node) => (node as XmlElement | undefined)?.name);

function expectSame(model: Model) {
  const below = (node: XmlElement): XmlElement[] =>
    model.of(node).flatMap((child) => [child, ...below(child)]);
  const seen = [...model.lists.keys()].map((node) => ({
    parent: namesOf([node.parent as XmlElement]),
    count: node.childCount,
    forwards: namesOf(node.children()),
    backwards: namesOf(node.children({ reverse: true })),
    previous: namesOf([...node.children()].map((child) => child.previous).concat(node.last)),
    byPosition: namesOf([1, 0, 3, -1, 2, -2, 9].map((index) => node.at(index))),
    walked: namesOf(node.walk()),
  }));
  const expected = [...model.lists].map(([node, list]) => ({
    parent: namesOf([model.parentOf(node)]),
    count: list.length,
    forwards: namesOf(list),
    backwards: namesOf(list.toReversed()),
    previous: namesOf([undefined, ...list]),
    byPosition: namesOf([1, 0, 3, -1, 2, -2, 9].map((index) => list.at(index))),
    walked: namesOf(below(node)),
  }));
  expect(JSON.stringify(seen)).toBe(JSON.stringify(expected));
}

test('any run of sibling operations does what it does to plain arrays', () => {
  // Two nodes come up more often, so that they gather children.
  const node = fc.oneof(fc.nat(1), fc.nat(COUNT - 1), fc.nat(COUNT - 1));
  const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), node, node, node);
  const property = fc.property(fc.array(step, { minLength: 30, maxLength: 60 }), (steps) => {
    const nodes = Array.from(
      { length: COUNT },
      (_, id) => new XmlElement(`n${id}`, { k: `${id % 3}` }),
    );
    const model = new Model(new Map(nodes.map((one) => [one, []])));
    const start = nodes.slice(2).map((_, id) => ['append', id % 2, id + 2, 0] as const);
    for (const [name, a, b, c] of [...start, ...steps]) {
      const [isAllowed, act] = STEPS[name](model, nodes[a], nodes[b], nodes[c]);
      if (isAllowed === false) expect(act).toThrow(DomError);
      else act();
      expectSame(model);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 150 });
});

test('iteration survives the removal of any node', () => {
  const parent = new XmlElement(
    'r',
    {},
    [...'abcde'].map((name) => new XmlElement(name, {}, [new XmlElement(`${name}1`)])),
  );
  const seen = [];
  for (const element of parent.descendants()) {
    seen.push(element.name);
    if (element.name === 'a') element.next!.remove();
    if (element.name === 'c') element.remove();
  }
  expect(seen).toEqual(['a', 'a1', 'c', 'd', 'd1', 'e', 'e1']);
  for (const child of parent.children({ reverse: true })) child.previous?.remove();
  expect(namesOf(parent.children())).toEqual(['a', 'e']);
});
