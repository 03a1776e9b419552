import { StreamLanguage } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { basicSetup, EditorView } from "codemirror";
import type { Mistake } from "./protocol";

const pddl = StreamLanguage.define({
  languageData: { commentTokens: { line: ";" } },
  token(stream) {
    if (stream.match(/^;.*/)) return "comment";
    if (stream.match(/^:[\w-]+/) || stream.match(/^(define|and|or|not|imply|when|forall|exists|increase|decrease|assign|preference|is-violated)(?![\w-])/i)) return "keyword";
    if (stream.match(/^\?[\w-]+/)) return "typeName";
    if (stream.match(/^-?\d[\d.]*/)) return "number";
    if (!stream.match(/^[\w-]+/)) stream.next();
    return null;
  },
});

/** One PDDL file, with its mistakes marked. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onEdit: () => void) {
    const listener = EditorView.updateListener.of((update) => update.docChanged && onEdit());
    const label = EditorView.contentAttributes.of({ "aria-label": parent.id });
    this.view = new EditorView({ parent, extensions: [basicSetup, pddl, lintGutter(), EditorView.lineWrapping, label, listener] });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  mark(mistakes: Mistake[]): void {
    const { doc } = this.view.state;
    const diagnostics = mistakes.map((mistake) => {
      const line = doc.line(Math.min(Math.max(mistake.line, 1), doc.lines));
      const from = Math.min(line.from + Math.max(mistake.column - 1, 0), line.to);
      const word = /^\(?[^\s()]*/.exec(doc.sliceString(from, line.to))![0];
      return { from, to: from + word.length, severity: mistake.isError ? ("error" as const) : ("warning" as const), message: mistake.text };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
