import sax from "sax";
import { LIMITS } from "../../model/limits.ts";
import { limit, refuse, refuseOver, tooDeep } from "../refusal.ts";
import { limitMatches } from "./text.ts";

export interface XmlElement {
  /** In lower case, and without its namespace's prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
  readonly line: number;
}

/** Enough for the most waypoints, each with a height, a time and a receiver's other readings. */
const MOST = { characters: 64 * 2 ** 20, elements: 1_000_000, attributes: 1000 };

const NO_ATTRIBUTES = {};

/** The root element. Only XML's own five entities are known: none that a file declares is expanded or fetched. */
export function parseXml(text: string): XmlElement {
  limit(text.length, MOST.characters, "characters in this XML file");
  limitMatches(text, /<[^/]/, MOST.elements, "elements in this XML file");
  const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
  const line = () => parser.line + 1;
  const open: XmlElement[] = [{ name: "", attributes: NO_ATTRIBUTES, children: [], text: "", line: 1 }];
  let attributeCount = 0;
  parser.onerror = ({ message }) =>
    refuse(`This is not valid XML. ${message.split("\n")[0].replace(/\.?$/, ".")}`, line());
  parser.ondoctype = (doctype) => {
    if (doctype.includes("<!ENTITY")) refuse("The file declares entities, which are not read. Write them out.", line());
  };
  parser.onattribute = () => {
    if (++attributeCount > MOST.attributes) refuseOver(MOST.attributes, "attributes in one element");
  };
  parser.onopentag = (tag) => {
    const name = tag.name.slice(tag.name.indexOf(":") + 1).toLowerCase();
    const attributes = attributeCount > 0 ? (tag as sax.Tag).attributes : NO_ATTRIBUTES;
    const element = { name, attributes, children: [], text: "", line: line() };
    attributeCount = 0;
    open[open.length - 1].children.push(element);
    if (open.push(element) > LIMITS.depth + 1) throw tooDeep(line());
  };
  parser.onclosetag = () => open.pop();
  parser.ontext = parser.oncdata = (piece) => {
    const element = open[open.length - 1];
    if (element.text || piece.trim()) element.text += piece;
  };
  parser.write(text).close();
  const [root, second] = open[0].children;
  if (second) refuse("A second XML document starts here. Keep one.", second.line);
  return root ?? refuse("The file holds no XML element.");
}

export const childrenNamed = ({ children }: XmlElement, name: string): XmlElement[] =>
  children.filter((child) => child.name === name);

/** The elements of these names at any depth, in the file's order, but not those inside one another. */
export const descendantsNamed = ({ children }: XmlElement, ...names: string[]): XmlElement[] =>
  children.flatMap((child) => (names.includes(child.name) ? child : descendantsNamed(child, ...names)));

/** The text of the first child of this name, or "". */
export const textOf = (element: XmlElement, name: string): string => childrenNamed(element, name)[0]?.text.trim() ?? "";
