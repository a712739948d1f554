// The "ann:pw@" of https://ann:pw@example.com/ or ann:pw@example.com, and the "token@" of https://token@example.com/
const LOGIN = /(?<=^[a-z][a-z\d+.-]{0,31}:\/\/)[^/?#]*@|^[^-/?#:@][^/?#:]*:[^/?#]*@/i;

/** No command sends the user and password of a URL, so a monitor neither stores nor shows them. */
export function withoutLogin(word: string): string {
  return word.replace(LOGIN, '');
}
