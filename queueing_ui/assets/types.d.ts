// What the server sends, and the little of Plotly and Streamlit that the scripts use.

// `widgets/scenes.py` writes these.
interface Figure {
  label: string;
  value: string;
  change: string;
  tone: "better" | "worse" | "neither";
  remark: string;
  help: string;
}

interface ChartBlock {
  kind: "chart";
  title: string;
  reading: string;
  figure: { data: Trace[]; layout: Layout };
  wide: boolean;
  large: boolean;
}

interface TableBlock {
  kind: "table";
  title: string;
  reading: string;
  columns: string[];
  rows: string[][];
  csv: string;
  wide: boolean;
}

interface NotesBlock {
  kind: "notes";
  title: string;
  lines: string[];
  wide: boolean;
}

interface PromptBlock {
  kind: "prompt";
  title: string;
  reading: string;
  wide: boolean;
}

type Block = ChartBlock | TableBlock | NotesBlock | PromptBlock;

interface Scene {
  sentence: string;
  leadIn: string;
  finePrint: string;
  /** For a chart that is saved. */
  settings: string;
  warnings: string[];
  figures: Figure[];
  blocks: Block[];
  /** A fuller answer follows. */
  isAFirstLook: boolean;
  /** It is for another setting, while the right one is fetched. */
  isBehind?: boolean;
  /** It is for another setting, and the right one will not come until the slider is let go. */
  isStandIn?: boolean;
}

/** The page's own scene. With a `token`, frames can be fetched. */
interface PageScene extends Scene {
  marks: string;
  sliders: Record<string, { stop: number; heard: number }>;
  token?: string;
}

/** The scene at one stop of a slider, or why there is none. */
type Frame = { stop: number } & (Scene | { refusal: string } | { isSlow: true });

// `widgets/sliders.py` writes this, and reads the entry.
interface SliderContent {
  key: string;
  label: string;
  help: string;
  texts: string[];
  stop: number;
  text: string;
  placeholder: string;
  heard: number;
}

interface GridCell {
  key: string;
  text: string;
  note: string;
  tone: string;
  is_locked: boolean;
}

interface Refusal {
  text: string;
  reason: string;
}

interface CellsContent {
  key: string;
  title: string;
  headings: string[];
  rows: { name: string; cells: GridCell[]; total: string }[];
  sums: [string, string][];
  help: string;
  /** By the cell's key. */
  refused: Record<string, Refusal>;
  heard: number;
}

interface CellEntry {
  number: number;
  cell: string;
  text: string;
}

interface Entry {
  number: number;
  text: string;
  stop?: number;
  /** The visitor has turned to another control, whose news may come with this. */
  isLeaving?: boolean;
}

/** What Streamlit hands to a component. */
interface Piece<Data> {
  parentElement: HTMLElement;
  data: Data;
  setStateValue(name: string, value: unknown): void;
}

// `topics/lessons/films.py` writes this. A customer is their arrival, start, end and line.
interface Film {
  title: string;
  servers: number;
  lines: number;
  customers: [number, number, number, number][];
}

type Trace = Record<string, any>;
type Layout = Record<string, any>;

/** The size and colours that a chart is drawn in. */
interface Room {
  width: number;
  height: number;
  ground: string;
  font: { color: string; family: string };
}

interface Plotly {
  Icons: Record<string, object>;
  downloadImage(figure: { data: Trace[]; layout: Layout }, options: object): Promise<string>;
  react(plot: HTMLElement, data: Trace[], layout: Layout, config: object): Promise<unknown>;
  animate(plot: HTMLElement, frame: { data: Trace[] }, options: object): Promise<unknown>;
  purge(plot: HTMLElement): void;
}

interface Window {
  Plotly: Plotly;
  focusKeeper?: MutationObserver;
  downloadKeeper?: MutationObserver;
  backLeavesThePage?: boolean;
}
