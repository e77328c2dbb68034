// Pages are functions from state to a tree of `h` calls. `patch` makes the document match a tree
// and touches only what differs, so focus, selection and scrolling outlast live updates.
// Strings only ever become text nodes and attribute values, never markup.

/** @typedef {Tree | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | { flat: unknown, [index: number]: Child }} Child Arrays, to any depth. */
/** @typedef {Record<string, any>} Props */
/** @typedef {{ tree: Tree | string, node: Element | Text, children: Map<string, Shown> }} Shown */

const SVG = 'http://www.w3.org/2000/svg';

export class Tree {
  /**
   * @param {string} tag
   * @param {Props} props
   * @param {Child[]} children
   */
  constructor(tag, props, children) {
    this.tag = tag;
    this.props = props;
    this.children = children;
  }
}

/**
 * An element, as in `h('a.button', { href }, 'Open')`. Props are attributes, except `onNAME` (a
 * handler), `.NAME` (a property), `--NAME` (a CSS variable), `key` (its identity among its
 * siblings) and `mounted` (called with the element once it is in the document).
 * @param {string} selector
 * @param {Props | Child} [first]
 * @param {Child[]} others
 */
export function h(selector, first, ...others) {
  const hasProps = first?.constructor === Object;
  const props = hasProps ? /** @type {Props} */ (first) : {};
  const [tag, ...classes] = selector.split('.');
  const className = [...classes, props.class].filter(Boolean).join(' ') || null;
  const children = hasProps ? others : [/** @type {Child} */ (first), ...others];
  return new Tree(tag, { ...props, class: className, key: props.key ?? selector }, children);
}

/**
 * @param {any} element
 * @param {Props} old
 * @param {Props} props
 */
function setProps(element, old, props) {
  for (const name of Object.keys({ ...old, ...props })) {
    const value = props[name] ?? null;
    if (name.startsWith('.')) {
      if (element[name.slice(1)] !== value) element[name.slice(1)] = value;
    } else if (value === (old[name] ?? null) || name === 'key' || name === 'mounted') continue;
    else if (name.startsWith('on')) element[name] = value;
    else if (name.startsWith('--')) element.style.setProperty(name, value);
    else if (name.startsWith('aria-') && value !== null) element.setAttribute(name, String(value));
    else if (value === null || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? '' : value);
  }
}

/**
 * Names each child by its key and its rank among those with that key.
 * @param {Child[]} children
 */
function identify(children) {
  /** @type {Map<string, Tree | string>} */
  const trees = new Map();
  /** @type {Map<string, number>} */
  const ranks = new Map();
  for (const child of /** @type {Leaf[]} */ (children.flat(Infinity))) {
    if (!child && child !== 0) continue;
    const key = child instanceof Tree ? `${child.tag} ${child.props.key}` : '';
    ranks.set(key, (ranks.get(key) ?? 0) + 1);
    trees.set(`${ranks.get(key)} ${key}`, child instanceof Tree ? child : String(child));
  }
  return trees;
}

/**
 * @param {Element} parent
 * @param {Tree | string} tree
 * @returns {Shown}
 */
function create(parent, tree) {
  const children = new Map();
  if (typeof tree === 'string') return { tree: '', node: new Text(), children };
  const namespace = tree.tag === 'svg' ? SVG : parent.namespaceURI;
  const node = document.createElementNS(namespace, tree.tag);
  if (tree.props.mounted) queueMicrotask(() => node.isConnected && tree.props.mounted(node));
  return { tree: new Tree(tree.tag, {}, []), node, children };
}

/**
 * @param {Shown} shown
 * @param {Tree | string} tree
 */
function update(shown, tree) {
  const { node, tree: old } = shown;
  if (tree === old) return;
  shown.tree = tree;
  if (typeof tree === 'string' || node instanceof Text) return void (node.nodeValue = `${tree}`);
  patch(node, shown.children, tree.children);
  setProps(node, /** @type {Tree} */ (old).props, tree.props);
}

/**
 * @param {Element} parent
 * @param {Map<string, Shown>} shown What the last patch of `parent` left; empty at first.
 * @param {Child[]} children
 */
export function patch(parent, shown, children) {
  const trees = identify(children);
  for (const [name, { node }] of shown) {
    if (trees.has(name)) continue;
    if (node instanceof HTMLDialogElement) node.close(); // which gives the focus back
    node.remove();
    shown.delete(name);
  }
  let next = parent.firstChild;
  for (const [name, tree] of trees) {
    const child = shown.get(name) ?? create(parent, tree);
    shown.set(name, child);
    update(child, tree);
    if (child.node === next) next = next.nextSibling;
    else parent.insertBefore(child.node, next);
  }
}
