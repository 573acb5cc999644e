// The terms of the forest, in the syntax of the source.

/** Where a term stands in its parent. */
const [WHOLE, DOMAIN, FUNCTION, ARGUMENT] = [0, 1, 2, 3];

/**
 * For each binder: what stands before its variable, its domain and its body, and where the domain
 * stands. For an arrow: what stands before each side.
 */
const CAC = {
  abstraction: ["\\", " : ", ", ", WHOLE],
  product: ["(", " : ", ") -> ", WHOLE],
  arrow: ["", " -> "],
  application: [" ", " ", ""],
  encloses: (tag, position) => position >= (tag === "A" ? ARGUMENT : DOMAIN),
};
const SYNTAX = {
  cac: CAC,
  dedukti: {
    ...CAC,
    abstraction: ["", " : ", " => ", DOMAIN],
    product: ["", " : ", " -> ", DOMAIN],
  },
  lambdapi: {
    ...CAC,
    abstraction: ["λ ", " : ", ", ", WHOLE],
    product: ["Π ", " : ", ", ", WHOLE],
    arrow: ["", " → "],
  },
  ari: {
    ...CAC,
    abstraction: ["lambda ((", " ", ")) ", WHOLE],
    arrow: ["-> ", " "],
    encloses: (tag, position) => tag !== "A" || position !== FUNCTION,
  },
  functional: {
    ...CAC,
    abstraction: ["\\", " : ", ". ", DOMAIN],
    application: ["(", ", ", ")"],
    encloses: (tag, position) => tag !== "A" && (position === DOMAIN || position === FUNCTION),
  },
}[account.syntax];

const SYMBOL_NAMES = new Set(forest.names);

/** The bound variables around a term, with names that hide no symbol and no other variable. */
class Bound {
  constructor(scope, outer = []) {
    this.names = [...outer];
    this.taken = new Set([...scope.variables, ...outer]);
  }

  /** Tries the name that the source has, if there is one. */
  fresh(written) {
    const isFree = (name) => !this.taken.has(name) && !SYMBOL_NAMES.has(name);
    const stem = /^[\p{L}\p{N}]+$/u.test(written ?? "") ? written : "x";
    let name = (written == null ? ["x", "y", "z"] : [written]).find(isFree);
    for (let number = Math.max(this.names.length, 1); name === undefined; number += 1) {
      name = [`${stem}${number}`].find(isFree);
    }
    return name;
  }

  enter(name) {
    this.names.push(name);
    this.taken.add(name);
  }

  leave() {
    this.taken.delete(this.names.pop());
  }
}

const LOOSE = new Map();

/** Whether a term mentions the bound variable with this index. */
function mentions(root, index) {
  const key = `${root} ${index}`;
  if (!LOOSE.has(key)) {
    const seen = new Map([[key, [root, index]]]);
    LOOSE.set(key, false);
    for (const [id, sought] of seen.values()) {
      const [tag, a, b] = forest.terms[id];
      if (tag === "B" && a === sought) {
        LOOSE.set(key, true);
        break;
      } else if ("ALP".includes(tag)) {
        const inner = tag === "A" ? sought : sought + 1;
        seen.set(`${a} ${sought}`, [a, sought]).set(`${b} ${inner}`, [b, inner]);
      }
    }
  }
  return LOOSE.get(key);
}

/**
 * The pieces of a term of the forest, with no recursion, up to `limit` of them.
 * @param {string[]} outer the names of the variables that are bound outside it, outermost first
 * @param {{variables: string[], sizes: string[]}} scope
 * @param {?string} path leads to the subterm to mark
 */
function pieces(root, outer, scope, path, limit) {
  const out = [];
  const bound = new Bound(scope, outer);
  const open = [{ id: root, position: WHOLE, along: path == null ? -1 : 0 }];
  const then = (...items) => open.push(...items.reverse());
  const text = (text, kind) => ({ text, kind });
  while (open.length > 0 && out.length < limit) {
    const item = open.pop();
    if (typeof item === "function") item();
    else if (item.id === undefined) out.push(item);
    else unfold(item);
  }
  return { out, cut: open.some((item) => typeof item !== "function") };

  function unfold(item) {
    const { id, position, along, enclosed } = item;
    const [tag, a, b] = forest.terms[id];
    const child = (id, position, side) => ({
      id,
      position,
      along: along >= 0 && path[along] === side ? along + 1 : -1,
    });
    if ("ALP".includes(tag) && !enclosed && SYNTAX.encloses(tag, position)) {
      then(text("("), { ...item, enclosed: true }, text(")"));
    } else if (along >= 0 && along === path.length) {
      then({ mark: true }, { ...item, along: -1 }, { mark: false });
    } else if (tag === "A") {
      const [first, later, last] = SYNTAX.application;
      const before = text(forest.terms[a][0] === "A" ? later : first);
      const after = text(position === FUNCTION ? "" : last);
      then(child(a, FUNCTION, "L"), before, child(b, ARGUMENT, "R"), after);
    } else if (tag === "P" && !mentions(b, 0)) {
      const [before, between] = SYNTAX.arrow;
      then(text(before), child(a, DOMAIN, "L"), text(between), ...under("", child(b, WHOLE, "R")));
    } else if (tag === "L" || tag === "P") {
      const [before, colon, after, place] = tag === "L" ? SYNTAX.abstraction : SYNTAX.product;
      const name = bound.fresh(forest.binders[id]);
      const body = under(name, child(b, WHOLE, "R"));
      then(text(before + name + colon), child(a, place, "L"), text(after), ...body);
    } else atom(tag, a, b);
  }

  function under(name, body) {
    return [() => bound.enter(name), body, () => bound.leave()];
  }

  function atom(tag, a, b) {
    if (tag === "B") out.push(text(bound.names.at(-1 - a) ?? `y${a - bound.names.length}`));
    else if (tag === "V") out.push(text(scope.variables[a] ?? `<variable ${a}>`, "variable"));
    else if (tag === "S" || tag === "Z") out.push(text(forest.names[a] ?? `<symbol ${a}>`));
    else out.push(text({ T: forest.sort, K: "Kind", H: "?" }[tag]));
    if (tag === "Z" && scope.sizes) out.push(text(scope.sizes[b] ?? "^…", "size"));
  }
}

/** A term of the forest. A long one ends in a button that shows more of it. */
function term(id, outer, scope, path = null, limit = 200) {
  const node = element("code");
  const { out, cut } = pieces(id, outer, scope, path, limit);
  let parent = node;
  for (const { text, kind, mark } of out) {
    if (mark !== undefined) parent = mark ? node.appendChild(element("mark")) : node;
    else if (text) parent.append(kind ? element(`span.${kind}`, text) : text);
  }
  if (cut)
    node.append(button("…", () => node.replaceWith(term(id, outer, scope, path, 8 * limit))));
  return node;
}
