// Builds elements. A string only ever becomes a text node, so nothing from the wire can become markup.

/** `kind` is a tag with its classes, such as "td.number". */
export function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  node.append(...children);
  return node;
}

export function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

export function explained(node, explanation) {
  node.title = explanation;
  return node;
}

/** A heading that starts with ">" aligns its column to the right. Each row is an array of cells. */
export function table(headings, rows) {
  const cell = (tag, content, column) => element(headings[column].startsWith(">") ? `${tag}.number` : tag, content);
  const head = element("tr", ...headings.map((heading, column) => cell("th", heading.replace(/^>/, ""), column)));
  const body = rows.map((cells) => element("tr", ...cells.map((content, column) => cell("td", content, column))));
  return element("table", element("thead", head), element("tbody", ...body));
}

/** Makes `parent` hold `children`, and leaves alone what is unchanged, so that focus, selection and clicks survive. */
export function fill(parent, ...children) {
  const wanted = element("div", ...children);
  reconcile(parent, wanted);
}

function reconcile(old, fresh) {
  const [had, has] = [[...old.childNodes], [...fresh.childNodes]];
  has.forEach((node, index) => {
    if (index >= had.length) {
      old.append(node);
    } else if (had[index].cloneNode().isEqualNode(node.cloneNode())) {
      reconcile(had[index], node);
    } else {
      had[index].replaceWith(node);
    }
  });
  for (const node of had.slice(has.length)) {
    node.remove();
  }
}

export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
