// Terms as elements. Text from the certificate only ever becomes a text node.

const { account, forest } = JSON.parse(document.getElementById("data").textContent);

/** @param {string} spec a tag, then classes after dots */
function element(spec, ...children) {
  const [tag, ...classes] = spec.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  for (const child of children.flat()) if (child != null && child !== false) node.append(child);
  return node;
}

function button(label, action) {
  const node = element("button", label);
  node.addEventListener("click", (event) => {
    event.preventDefault();
    action();
  });
  return node;
}

/** Shows a long list a part at a time. */
function paged(parent, items, show, size = 100) {
  let shown = 0;
  const more = button("", () => next());
  const holder = element(parent.tagName === "TABLE" ? "caption.more" : "div.more", more);
  function next() {
    holder.remove();
    for (const item of items.slice(shown, shown + size)) parent.append(show(item, shown++));
    more.textContent = `Show more (${items.length - shown} left)`;
    if (shown < items.length) parent.append(holder);
  }
  next();
  return parent;
}

const QUOTED = String.raw`\$?"(?:[^"\\]|\\.)*"`;
const SIZE = String.raw`\^(?:(?:max)?\([^()]*\)|\[[^\]]*\]|[\p{L}\p{N}]+)`;
const TOKEN = new RegExp(
  String.raw`(${QUOTED})|(//.*)|(${SIZE})|(\$[\p{L}\p{N}_']+)|(-->|^symbol |^measure )`,
  "gu",
);

/** A line of .cac, in colour. */
function code(text) {
  const node = element("code");
  let end = 0;
  for (const match of text.matchAll(TOKEN)) {
    const kind = ["name", "comment", "size", "variable", "keyword"][
      match.slice(1).findIndex(Boolean)
    ];
    node.append(text.slice(end, match.index), element(`span.${kind}`, match[0]));
    end = match.index + match[0].length;
  }
  node.append(text.slice(end));
  return node;
}

const [WHOLE, HEAD, ARGUMENT] = [0, 1, 2];

/**
 * The pieces of a term of the forest, with no recursion, up to `limit` of them.
 * @param {{variables: string[], sizes: string[]}} scope
 * @param {?string} path leads to the subterm to mark
 */
function pieces(root, depth, scope, path, limit) {
  const out = [];
  const binders = [];
  const open = [{ id: root, position: WHOLE, along: path == null ? -1 : 0 }];
  const then = (...items) => open.push(...items.reverse());
  while (open.length > 0 && out.length < limit) {
    const item = open.pop();
    if (typeof item === "function") item();
    else if (item.id === undefined) out.push(item);
    else unfold(item);
  }
  return { out, cut: open.some((item) => typeof item !== "function") };

  function unfold({ id, position, along }) {
    const [tag, a, b] = forest.terms[id];
    const level = depth + binders.length;
    const bare = { A: HEAD, L: WHOLE, P: WHOLE }[tag] ?? ARGUMENT;
    const child = (id, position, side) => ({
      id,
      position,
      along: along >= 0 && path[along] === side ? along + 1 : -1,
    });
    const text = (text, kind) => ({ text, kind });
    if (position > bare) return then(text("("), { id, position: WHOLE, along }, text(")"));
    if (along >= 0 && along === path.length)
      return then({ mark: true }, { id, position, along: -1 }, { mark: false });
    if (tag === "A") return then(child(a, HEAD, "L"), text(" "), child(b, ARGUMENT, "R"));
    if (tag === "L" || tag === "P") {
      // A product is an arrow until its variable is met.
      const [before, after] =
        tag === "L" ? [text(`\\x_${level} : `), text(", ")] : [text(""), text(" -> ")];
      const used = () => tag === "P" && ([before.text, after.text] = [`(x_${level} : `, ") -> "]);
      const domain = child(a, tag === "L" ? WHOLE : HEAD, "L");
      return then(
        before,
        domain,
        after,
        () => binders.push(used),
        child(b, WHOLE, "R"),
        () => binders.pop(),
      );
    }
    if (tag === "B") {
      binders[binders.length - 1 - a]?.();
      out.push(text(a < level ? `x_${level - 1 - a}` : `#${a - level}`));
    } else if (tag === "V") out.push(text(scope.variables[a] ?? `$v${a}`, "variable"));
    else if (tag === "S" || tag === "Z") out.push(text(forest.names[a] ?? `<symbol ${a}>`));
    else out.push(text({ T: "Type", K: "Kind", H: "?" }[tag]));
    if (tag === "Z" && scope.sizes) out.push(text(scope.sizes[b] ?? "^…", "size"));
  }
}

/** A term of the forest. A long one ends in a button that shows more of it. */
function term(id, depth, scope, path = null, limit = 200) {
  const node = element("code");
  const { out, cut } = pieces(id, depth, scope, path, limit);
  let parent = node;
  for (const { text, kind, mark } of out) {
    if (mark !== undefined) parent = mark ? node.appendChild(element("mark")) : node;
    else if (text) parent.append(kind ? element(`span.${kind}`, text) : text);
  }
  if (cut)
    node.append(button("…", () => node.replaceWith(term(id, depth, scope, path, 8 * limit))));
  return node;
}
