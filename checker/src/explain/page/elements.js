// The data, and the elements that show it. Text from the certificate only ever becomes a text node.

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
  String.raw`(${QUOTED})|(//.*)|(${SIZE})|(\$[\p{L}\p{N}_']+)|(-->|↪|^symbol |^measure )`,
  "gu",
);

/** A line of text from the account, in colour. */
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
