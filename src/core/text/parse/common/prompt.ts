const PROMPT = new RegExp(
  `^(?:${[
    // C:\Users\ann>
    String.raw`(?:PS )?[A-Za-z]:\\[^<>|,;"]{0,200}>`,
    // PS /home/ann>
    'PS [/~][^>]{0,200}>',
    // (venv) ann@gw:~$ or [ann@gw ~]$
    String.raw`(?:\([\w.-]{1,40}\) )?\[?[\w.-]{1,40}@[\w.-]{1,80}(?:[: ] ?[^\s$#%>,;]{1,200} ?)?\]? ?[$#%>](?: |$)`,
    // gw:~ ann$
    String.raw`[\w.-]{1,60}:[~/]\S{0,200}(?: [\w.-]{1,40})? ?[$#](?: |$)`,
    // ~ $ or a bare $
    String.raw`(?:[/~]\S{0,200} )?[$#%❯➜](?: [a-z./]|$)`,
    // sw1(config)# or sw1>show version
    String.raw`[A-Za-z][\w.-]{0,60}(?:\([\w-]{1,30}\))?[#>](?: ?(?:sh|show|ping|traceroute|select) |$)`,
  ].join('|')})`,
);

/** A shell's or a router's prompt, with or without a command after it. */
export function isPrompt(text: string): boolean {
  return PROMPT.test(text);
}
