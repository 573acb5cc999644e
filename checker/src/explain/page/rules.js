// The rules, each with its sizes, its equations and its calls.

const quiet = (text) => element("span.quiet", text);
const sizes = (text) => element("code.size", text);

/** What one layer, or none, says of a rule's two sides. */
function typingRows(rule, typing) {
  const { head_type, variables, phi, other_sizes, right_type, result_type } = typing;
  const so = variables.length > 0 && phi && quiet(" so ");
  return [
    head_type && row("head", code(`${rule.head} : ${head_type}`)),
    (variables.length > 0 || phi) && row("left", code(variables.join(", ")), so, sizes(phi)),
    ...other_sizes.map((text) => row("where", code(text))),
    row("right", code(right_type === result_type ? right_type : `${right_type} ≤ ${result_type}`)),
  ].filter(Boolean);
}

function equationRow({ number, equation, converts }) {
  const places = converts.map((term, index) => [index > 0 && quiet(", "), code(term)]);
  const note = element("span.note", `equation ${number}`);
  return row("index", code(equation), quiet(" in the type of "), ...places, note);
}

/** The callee's sized type, and the sizes that the call gives to its variables. */
function instance(rule, call, index) {
  if (!call.psi[index]) return [];
  const type = call.symbol !== rule.head && code(`${call.symbol} : ${call.types[index]} `);
  return [type, quiet("at "), sizes(call.psi[index])];
}

const reason = (outcome, text) => text && element(`span.reason.${outcome}`, text);
const inLayer = (layer, ...content) =>
  element("div.layer", element("span.label", `layer ${layer}`), element("div", ...content));

function callRow(rule, call, isLayered) {
  if (!isLayered) {
    const sized = element("div.instance", instance(rule, call, 0));
    return row("call", code(call.term), " ", reason(call.outcome, call.reason), sized);
  }
  const listed = [...rule.typings.filter((_, index) => call.psi[index]), ...call.comparisons];
  const layers = new Set(listed.map(({ layer }) => layer).filter((layer) => layer != null));
  const compared = ({ text, strict, decrease }) =>
    reason(strict ? "shrinks" : "no-growth", `${text} (decrease ${decrease})`);
  const part = (layer) =>
    inLayer(
      layer,
      instance(
        rule,
        call,
        rule.typings.findIndex((typing) => typing.layer === layer),
      ),
      call.comparisons.filter((comparison) => comparison.layer === layer).map(compared),
    );
  const parts = [...layers].sort((a, b) => a - b).map(part);
  return row("call", code(call.term), parts, element("div", reason(call.outcome, call.rest)));
}

function ruleCard(argument, texts, id) {
  const title = element("h3", element("span.label", `rule ${id}`), code(texts[id]));
  const rule = argument?.rules[id];
  if (!rule) return element("article", title);
  const isLayered = argument.layers.length > 1;
  const typing = (typing) =>
    isLayered && typing.layer != null
      ? row("", inLayer(typing.layer, typingRows(rule, typing)))
      : element("div", typingRows(rule, typing));
  return element(
    "article",
    title,
    rule.notes.map((note) => row("note", note)),
    rule.applied_to.length > 0 &&
      row("both", quiet("sides are applied to "), code(rule.applied_to.join(", "))),
    rule.typings.map(typing),
    paged(element("div"), rule.equations, equationRow),
    paged(element("div"), rule.calls, (call) => callRow(rule, call, isLayered)),
    fold("Derivation", () => ruleTrees(id)),
  );
}

/** The rules, and a function that shows only those of one symbol. */
function rules(argument, texts) {
  const list = element("div");
  const filter = Object.assign(element("input"), {
    type: "search",
    placeholder: "Filter by symbol or text",
  });
  const show = () => {
    const all = [...texts.keys()];
    const own = all.filter((id) => argument?.rules[id]?.head === filter.value);
    const found = own.length > 0 ? own : all.filter((id) => texts[id].includes(filter.value));
    list.replaceChildren(
      found.length > 0
        ? paged(element("div"), found, (id) => ruleCard(argument, texts, id))
        : "No rule.",
    );
  };
  filter.addEventListener("input", show);
  show();
  const node = section(["Rules", filter], list);
  const choose = (name) => {
    filter.value = name;
    show();
    node.scrollIntoView();
  };
  return [node, choose];
}
