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
    element("span.assumed", `methods: ${account.methods.join(", ")}`),
    account.excludes.length > 0 &&
      element("span.assumed", `excludes: ${account.excludes.join(", ")}`),
    element("p.claim", account.claim),
    element(
      "p.quiet",
      "Statement ",
      element("code", account.statement_sha256),
      account.source == null
        ? ". No source was compared with it."
        : [". Source ", element("code", account.source)],
    ),
    (account.cut || forest.cut) &&
      element(
        "p.cut",
        "This page is cut: long terms end in …, and long lists stop early. All of the proof was checked, and sizecert export prints all of it.",
      ),
  );
}

function sizedTypes({ layers, measures, sizes_note }) {
  const own = ({ title, symbols }) => [
    ...(title ? [`// ${title}`] : []),
    ...symbols.map(declaration),
  ];
  const lines = layers.flatMap(own).concat(measures);
  if (lines.length === 0)
    return section("Sized types and measures", element("p", "None is needed: every size is inf."));
  return section(
    "Sized types and measures",
    paged(element("div"), lines, line, 34),
    element("p.quiet", sizes_note),
  );
}

function types({ types, has_levels }) {
  const between = (type, index) =>
    index === 0 ? "" : type.rank === types[index - 1].rank ? " = " : " < ";
  const order =
    types
      .slice(0, 200)
      .map((type, index) => between(type, index) + type.name)
      .join("") + (types.length > 200 ? " …" : "");
  const constructor = ({ name, arity, accessible }) =>
    arity === 0 ? name : `${name} {${accessible.join(", ")}}`;
  const show = ({ name, rank, role, defined, polarities, constructors }) => {
    const members =
      role === "universe" || role === "decoder"
        ? `a ${role}`
        : defined
          ? "defined by rules"
          : constructors.length === 0
            ? "no constructor"
            : code(constructors.map(constructor).join(" | "));
    return element(
      "tr",
      element("td", code(name), /[+-]/.test(polarities) && ` (${polarities})`),
      has_levels && element("td.level", `level ${rank}`),
      element("td", members),
    );
  };
  const note = element(
    "p.quiet",
    "Each type with its constructors, and their accessible arguments in braces.",
  );
  return section(
    has_levels ? "Levels of types" : "Order of types",
    !has_levels && types.length > 1 && line(order),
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

function confluence({ confluence_note, critical_pairs }) {
  const further = (end, by) => by && element("span.note", `rewrites to ${end} by ${by}`);
  const pair = (pair) =>
    element(
      "article",
      row("peak", code(pair.peak)),
      row(
        `rule ${pair.outer}`,
        code(`${forest.arrow} ${pair.outer_reduct}`),
        pair.joined == null
          ? element("span.note", "at the root")
          : further(pair.joined, pair.outer_by),
      ),
      row(
        `rule ${pair.inner}`,
        code(`${forest.arrow} ${pair.inner_reduct}`),
        further(pair.joined ?? "the first", pair.by),
      ),
    );
  return section(
    "Confluence",
    element("p", confluence_note),
    paged(element("div"), critical_pairs, pair),
  );
}

function loop({ variables, start, steps, omitted, conclusion }) {
  const scope = { variables: forest.loop?.variables ?? [] };
  const shown = (index, text) => {
    const [id, path] = forest.loop?.terms[index] ?? [];
    return id === undefined ? code(text) : term(id, [], scope, path);
  };
  const step = ({ kind, by, rule, result, depth }, index) => {
    const mark = { rewrite: "↓", equation: "=", test: "↳ test" }[kind];
    const arrow = element("div.arrow", `${mark} ${by}`, rule && [": ", code(rule)]);
    const node = element(
      "div",
      arrow,
      element(
        index + 1 === steps.length + omitted ? "div.state.last" : "div.state",
        shown(index + 1, result),
      ),
    );
    node.style.marginLeft = `${24 * Math.min(depth, 8)}px`;
    return node;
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
      trees(forest.loop?.derivations ?? [null], scope),
    ),
  );
}

function signature() {
  const symbol = (symbol, id) =>
    fold(code(declaration(symbol)), () => trees([forest.signature[id]], NO_SCOPE));
  return section(
    "Symbols, and why each type has a sort",
    paged(element("div"), statement.symbols, symbol),
  );
}

const argument = account.termination;
/** The statement that the derivations are about. */
const statement = argument?.reworked ?? account;
const [ruleSection, choose] = rules(argument, statement.rules);
const overview = argument
  ? element(
      "div.columns",
      graph(argument, choose),
      sizedTypes(argument),
      precedence(argument),
      types(argument),
      universes(argument),
      remarks(argument),
    )
  : loop(account.loop);
document.body.append(
  element(
    "main",
    header(),
    argument?.reworkings.map(reworking),
    overview,
    argument && lemmas(argument),
    ruleSection,
    argument && confluence(argument),
    signature(),
  ),
);
