const PROMPT = new RegExp(
  `^(?:${[
    String.raw`(?:PS )?[A-Za-z]:\\[^<>|,;"]{0,200}>`,
    'PS [/~][^>]{0,200}>',
    String.raw`(?:\([\w.-]{1,40}\) )?\[?[\w.-]{1,40}@[\w.-]{1,80}(?:[: ] ?[^\s$#%>,;]{1,200} ?)?\]? ?[$#%>](?: |$)`,
    String.raw`[\w.-]{1,60}:[~/]\S{0,200}(?: [\w.-]{1,40})? ?[$#](?: |$)`,
    String.raw`(?:[/~]\S{0,200} )?[$#%❯➜](?: [a-z./]|$)`,
    String.raw`[A-Za-z][\w.-]{0,60}(?:\([\w-]{1,30}\))?[#>](?: ?(?:sh|show|ping|traceroute|select) |$)`,
  ].join('|')})`,
);

/** A shell's or a router's prompt, with or without a command after it. */
export function isPrompt(text: string): boolean {
  return PROMPT.test(text);
}
