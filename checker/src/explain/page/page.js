// The sections of the page.

const section = (title, ...children) => element("section", element("h2", title), ...children);
const line = (text) => element("div.line", code(text));
const row = (label, ...content) =>
  element("div.row", element("span.label", label), element("div", ...content));
const NO_SCOPE = { variables: [] };

function declaration({ name, type, sigma, exempt }) {
  const unless = exempt ? `  // inf where a use might reach rule ${exempt}` : "";
  return `symbol ${name} : ${type};${sigma ? `  // size function ${sigma}` : ""}${unless}`;
}

function header() {
  const assumed = account.assumptions.join(", ");
  return element(
    "header",
    element(`h1.${account.verdict.toLowerCase()}`, `CERTIFIED ${account.verdict}`),
    element(assumed ? "span.assumed.some" : "span.assumed", `assumptions: ${assumed || "none"}`),
    element("p.claim", account.claim),
    element(
      "p.quiet",
      "Statement ",
      element("code", account.statement_sha256),
      ". No source was compared with it.",
    ),
    (account.cut || forest.cut) &&
      element(
        "p.cut",
        "This page is cut: long terms end in …, and long lists stop early. All of the proof was checked, and sizecert export prints all of it.",
      ),
  );
}

function sizedTypes({ layers, measures, sizes_note }) {
  const title = (layer, id) =>
    `// Layer ${id}${layer.dimension > 1 ? `, vectors of ${layer.dimension} components` : ""}`;
  const lines = layers
    .flatMap((layer, id) => [
      ...(layers.length > 1 ? [title(layer, id)] : []),
      ...layer.symbols.map(declaration),
    ])
    .concat(measures);
  if (lines.length === 0)
    return section("Sized types and measures", element("p", "None is needed: every size is inf."));
  return section(
    "Sized types and measures",
    paged(element("div"), lines, line, 34),
    element("p.quiet", sizes_note),
  );
}

function types({ types }) {
  const between = (type, index) =>
    index === 0 ? "" : type.rank === types[index - 1].rank ? " = " : " < ";
  const order =
    types
      .slice(0, 200)
      .map((type, index) => between(type, index) + type.name)
      .join("") + (types.length > 200 ? " …" : "");
  const constructor = ({ name, arity, accessible }) =>
    arity === 0 ? name : `${name} {${accessible.join(", ")}}`;
  const show = ({ name, defined, polarities, constructors }) => {
    const members = defined
      ? "defined by rules"
      : constructors.length === 0
        ? "no constructor"
        : code(constructors.map(constructor).join(" | "));
    return element(
      "tr",
      element("td", code(name), /[+-]/.test(polarities) && ` (${polarities})`),
      element("td", members),
    );
  };
  const note = element(
    "p.quiet",
    "Each type with its constructors, and their accessible arguments in braces.",
  );
  return section(
    "Order of types",
    types.length > 1 && line(order),
    paged(element("table"), types, show, 30),
    note,
  );
}

function precedence({ precedence, decreases }) {
  const status = ({ symbol, status }) => line(`${symbol} : ${status}`);
  const rank = ({ text, statuses }) =>
    element(
      "tr",
      element("td", code(text)),
      element("td", paged(element("div"), statuses, status, 30)),
    );
  const step = ({ text }, id) => row(`decrease ${id}`, text);
  const steps =
    decreases.length > 0 &&
    fold("How the cycles of calls are removed", () => paged(element("div"), decreases, step));
  return section("Precedence and statuses", paged(element("table"), precedence, rank, 30), steps);
}

function ruleCard(argument, id) {
  const card = element(
    "article",
    element("h3", element("span.label", `rule ${id}`), code(account.rules[id])),
  );
  const rule = argument?.rules[id];
  if (!rule) return card;
  const layer = (typing) =>
    argument.layers.length > 1 &&
    typing.layer != null &&
    element("span.note", `layer ${typing.layer}`);
  for (const typing of rule.typings) {
    const { variables, phi, right_type, result_type } = typing;
    const so = variables.length > 0 && phi && element("span.quiet", " so ");
    if (variables.length > 0 || phi)
      card.append(
        row("left", code(variables.join(", ")), so, element("code.size", phi), layer(typing)),
      );
    card.append(
      row(
        "right",
        code(right_type === result_type ? right_type : `${right_type} ≤ ${result_type}`),
        layer(typing),
      ),
    );
  }
  const psi = (text, index) =>
    text &&
    element(
      "span",
      element("span.quiet", " at "),
      element("code.size", text),
      layer(rule.typings[index]),
    );
  const call = (call) =>
    row(
      "call",
      code(call.term),
      call.psi.map(psi),
      " ",
      element(`span.reason.${call.outcome}`, call.reason),
    );
  card.append(
    paged(element("div"), rule.calls, call),
    fold("Derivation", () => ruleTrees(id)),
  );
  return card;
}

/** The rules, and a function that shows only those of one symbol. */
function rules(argument) {
  const list = element("div");
  const filter = Object.assign(element("input"), {
    type: "search",
    placeholder: "Filter by symbol or text",
  });
  const show = () => {
    const all = [...account.rules.keys()];
    const own = all.filter((id) => argument?.rules[id]?.head === filter.value);
    const found =
      own.length > 0 ? own : all.filter((id) => account.rules[id].includes(filter.value));
    list.replaceChildren(
      found.length > 0 ? paged(element("div"), found, (id) => ruleCard(argument, id)) : "No rule.",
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

function confluence({ confluence_note, critical_pairs }) {
  const pair = (pair) =>
    element(
      "article",
      row("peak", code(pair.peak)),
      row(
        `rule ${pair.outer}`,
        code(`--> ${pair.outer_reduct}`),
        element("span.note", "at the root"),
      ),
      row(
        `rule ${pair.inner}`,
        code(`--> ${pair.inner_reduct}`),
        element("span.note", `rewrites to the first by ${pair.by}`),
      ),
    );
  return section(
    "Confluence",
    element("p", confluence_note),
    paged(element("div"), critical_pairs, pair),
  );
}

function loop({ variables, start, steps, omitted, conclusion }) {
  const shown = (index, text) => {
    const [id, path] = forest.loop?.terms[index] ?? [];
    return id === undefined ? code(text) : term(id, 0, NO_SCOPE, path);
  };
  const step = ({ by, rule, result }, index) => {
    const arrow = element("div.arrow", `↓ ${by}`, rule && [": ", code(rule)]);
    return element(
      "div",
      arrow,
      element(
        index + 1 === steps.length + omitted ? "div.state.last" : "div.state",
        shown(index + 1, result),
      ),
    );
  };
  return section(
    "The loop",
    variables.length > 0 && element("p", "With ", code(variables.join(", ")), ":"),
    element("div.state", shown(0, start)),
    paged(element("div"), steps, step),
    omitted > 0 && element("p.cut", `… and ${omitted} more steps`),
    element("p", conclusion),
    element("p.quiet", "In each term the next redex is marked, and in the last one the instance."),
    fold("The types of its variables, its first term and the instance", () =>
      trees(forest.loop?.derivations ?? [null], NO_SCOPE),
    ),
  );
}

function signature() {
  const symbol = (symbol, id) =>
    fold(code(declaration(symbol)), () => trees([forest.signature[id]], NO_SCOPE));
  return section(
    "Symbols, and why each type has a sort",
    paged(element("div"), account.symbols, symbol),
  );
}

const argument = account.termination;
const [ruleSection, choose] = rules(argument);
const overview = argument
  ? element(
      "div.columns",
      section("Call graph", graph(argument, choose)),
      sizedTypes(argument),
      precedence(argument),
      types(argument),
    )
  : loop(account.loop);
document.body.append(
  element("main", header(), overview, ruleSection, argument && confluence(argument), signature()),
);
