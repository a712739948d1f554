const FRAME = new RegExp(
  `^\\s*(?:${[
    // at com.example.Db.open(Db.java:41), or Node's at async open (/app/db.js:41:7)
    String.raw`at (?:async |new )?[\w$.<>/@\[\]-]{1,300}(?: ?\(|:\d+:\d+$)`,
    String.raw`\.\.\. \d+ (?:more|common frames)`,
    '(?:Caused by|Suppressed): |---> |--- End of ',
    // Python
    String.raw`Traceback \(most recent call last\)|File "[^"]{1,300}", line \d`,
    'During handling of the above exception|The above exception was the direct cause',
    // Go
    String.raw`goroutine \d+ \[|/\S{1,300}\.go:\d+|created by \S+\.`,
    // PHP's #0 /app/db.php(41): open(), and Ruby's /app/db.rb:41:in 'open'
    String.raw`Stack trace:|#\d+ (?:/|\{main\}|\[internal)|(?:from )?\S{1,300}\.rb:\d+:in `,
  ].join('|')})`,
);
// java.net.ConnectException: Connection refused
const EXCEPTION =
  /^(?:Caused by: )?(?<exception>(?:[\w$]{1,80}\.){0,12}[\w$]{0,80}(?:Exception|Error|Throwable|Exit|Interrupt)\b(?::.*|$))/;
// main.(*Server).serve(0xc000010000)
const GO_CALL = /^[\w./*()[\]-]{1,300}\(.{0,300}\)$/;
/** The end of an object that was printed over several lines, or the marks under a line of source code. */
const PUNCTUATION = /^[\s}\])^~,;]+$/;
const PYTHON_FRAME = /^\s*File "/;

/** A line that only a stack trace has. */
export function isStackFrame(text: string): boolean {
  return FRAME.test(text);
}

/** Whether a line with no time and no indent still belongs to the entry above. `previous` is its last further line. */
export function continuesEntry(text: string, previous: string | undefined): boolean {
  if (isStackFrame(text) || PUNCTUATION.test(text) || EXCEPTION.test(text)) return true;
  return previous !== undefined && (PYTHON_FRAME.test(previous) || GO_CALL.test(text));
}

/** The exception that a line of a trace names. */
export function exceptionIn(text: string): string | undefined {
  return EXCEPTION.exec(text.trimStart())?.groups?.exception;
}
