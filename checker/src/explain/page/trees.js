// Derivations. A step's premises are built when it is first opened.

/** Past this many levels a tree goes on from the top, so that neither it nor the page grows too deep. */
const LEVELS = 24;
const CONTEXT_ENTRIES = 12;

/** The names of a context's variables, outermost first, and its last entries as elements. */
function context(link, scope) {
  const entries = [];
  for (; link != null; link = forest.contexts[link][0]) entries.push(forest.contexts[link]);
  const bound = new Bound(scope);
  const shown = entries.length > CONTEXT_ENTRIES ? ["…, "] : [];
  entries.reverse().forEach(([, written, type], level) => {
    const name = bound.fresh(written);
    if (type != null && level >= entries.length - CONTEXT_ENTRIES) {
      const after = level + 1 < entries.length ? ", " : " ";
      shown.push(element("code", `${name} : `), term(type, [...bound.names], scope), after);
    }
    bound.enter(name);
  });
  return [bound.names, shown];
}

function judgement([rule, within, left, relation, right, , note], scope) {
  const [names, all] = context(within, scope);
  const entries = relation === ":" || relation === "at" ? all : [];
  const turnstile = (entries.length > 0 || relation === ":") && element("span.relation", "⊢ ");
  const sides = [
    term(left, names, scope),
    element("span.relation", ` ${relation} `),
    term(right, names, scope),
  ];
  const kind = { ":": "typing", at: "walk", "=": "equation" }[relation] ?? "subtyping";
  return [
    element(`span.badge.${kind}`, rule),
    element("span.judgement", entries, turnstile, sides, note && element("span.note", note)),
  ];
}

/** The derivations that end in `roots`. */
function trees(roots, scope) {
  const node = element("div.trees");
  const history = [];
  show(roots);
  return node;

  function show(links) {
    const back = history.length > 0 && button("Back up", () => show(history.pop()));
    const list = paged(element("div"), links, (link) => step(link, 0, links));
    const folds = links.some((link) => link != null && forest.steps[link][5].length > 0);
    node.replaceChildren(
      element("div.tools", back, folds && button("Unfold", () => unfold(list))),
      list,
    );
  }

  function step(link, level, top) {
    if (link == null) return element("div.step.cut", "… This step is past the limit of the page.");
    const line = forest.steps[link];
    const premises = line[5];
    if (premises.length === 0) return element("div.step", judgement(line, scope));
    if (level === LEVELS) {
      const further = button("Go on from here", () => {
        history.push(top);
        show([link]);
      });
      return element("div.step", judgement(line, scope), further);
    }
    const details = element("details", element("summary.step", judgement(line, scope)));
    details.fill = () => {
      if (details.children.length > 1) return;
      details.append(
        paged(element("div.premises"), premises, (premise) => step(premise, level + 1, top)),
      );
    };
    details.addEventListener("toggle", details.fill);
    return details;
  }

  /** Opens some hundreds of steps, nearest first. */
  function unfold(list) {
    const closed = (parent) => parent.querySelectorAll("details:not([open])");
    const queue = [...closed(list)];
    for (let opened = 0; opened < 300 && opened < queue.length; opened += 1) {
      queue[opened].fill();
      queue[opened].open = true;
      queue.push(...closed(queue[opened]));
    }
  }
}

/** A heading that builds its content when it is first opened. */
function fold(title, build) {
  const details = element("details.fold", element("summary", title));
  details.addEventListener("toggle", () => details.children.length > 1 || details.append(build()));
  return details;
}

/** Everything that the verifier checked of one rule. */
function ruleTrees(rule) {
  const own = forest.rules[rule];
  if (!own?.right.length) return element("p.cut", "… This rule is past the limit of the page.");
  const body = element("div");
  const layer = element(
    "select",
    own.sizes.map(([id]) => element("option", `layer ${id}`)),
  );
  const number = Object.assign(element("input"), { type: "number", min: 0, placeholder: "last" });
  const show = () => {
    const scope = { variables: own.variables, sizes: own.sizes[layer.selectedIndex]?.[1] };
    const part = (title, roots) =>
      roots.length > 0 && element("div.part", element("h4", title), trees(roots, scope));
    const right = number.value === "" ? own.right : [typingStep(own, number.value)];
    body.replaceChildren(
      element(
        "div",
        part("The walk of the left side", own.left),
        part("The right side, and its type against the head's result", right),
        own.equations.length > 0 && fold("Index equations", () => trees(own.equations, scope)),
      ),
    );
  };
  layer.addEventListener("change", show);
  number.addEventListener("change", show);
  show();
  const layers = own.sizes.length > 1 && element("label", "Sizes of ", layer);
  return element(
    "div",
    element("div.options", layers, element("label", "Start at step ", number)),
    body,
  );
}

/** The step of a right side that has this number in the certificate, or else the last one. */
function typingStep(own, number) {
  for (let link = own.right[0]; link != null && link >= 0; link -= 1) {
    const found = /^step (\d+)/.exec(forest.steps[link][6])?.[1];
    if (found === number) return link;
    if (found === "0") break;
  }
  return own.right[0];
}
