import { analyse } from 'chardet';
import iconv from 'iconv-lite';

export const DEFAULT_CODE_PAGE = 'windows-1252';
/** What chardet calls the code pages of East Asia, and the Windows code pages that include them. */
const EAST_ASIAN = new Map(
  Object.entries({ Shift_JIS: 'shift_jis', 'EUC-JP': 'euc-jp', 'EUC-KR': 'cp949', GB18030: 'gb18030', Big5: 'big5' }),
);
const MIN_CONFIDENCE = 50;

// Each pattern finds a common letter of its script where such a letter would stand.
// Größe: an accented letter among ASCII
const ACCENTED = /(?<![^\0-~]{2})[àáâãäåæçèéêëíîïñóôõöøùúûüßÄÖÜÉ\xa0°µ«»](?![^\0-~]{2})/;
// “down”
const TYPOGRAPHIC = /(?<![a-z])[“‘„–—]|[”’…€](?![a-z]{3})/;
const WESTERN = new RegExp(`${ACCENTED.source}|${TYPOGRAPHIC.source}`, 'g');
// Odpowiedź
const CENTRAL = /(?<=[a-zA-Z])[áäéíóöúüýąćčďęěłńňőřśšťůűźżž]|[áéíóúčřśšźżž](?=[a-z])/g;
// Ответ
const CYRILLIC = /(?<=[А-я])[абвгдеиклмнопрстуыья]|[А-я](?=[а-я]{2})/g;

// Almost any two bytes are a character in these code pages, so only the common characters of logs and names count.
const HAN_EVERYWHERE =
  '的一是不了在人有我他中大上到和地也子出要以生可下自之年用行所然家事成方多法如都同起定天分部其主理心本前但因只想日者意力把十第公此已工使情明性知全三正外由很最重物手向文新利二等制身果加西月合回特代信表化世位次度任常先海通立及解名入平四更打安少才反受目量建何接必件管期市直命山金指保至形空基放完求服被步改收根字取程式色交否需往段器字节置登失功警告求超系作址端口密北京州南楼室司配存除消息始止播送找效限拒源接';
const SIMPLIFIED =
  '这个们来为国说时会对过发后里种经么学现当没动还进样开从实无与长机关点业将两间问应头体见产话内给门东员处务数据库网络连错误败户录码请响访绝设备号启闭断开类态状线统计认证权载传输丢复检测试换适缺张王李刘陈杨赵黄周吴伟芳娜敏静丽强军华广深圳办区县';
const TRADITIONAL =
  '這個們來為國說時會對過發後種經學現當沒動還進樣開從實無與長機關點業將兩間問應體產內給門東員處務數據庫網路連錯誤敗戶錄碼請響訪絕設備號啟閉斷類態狀線統計認證權載傳輸覆檢測試換元組伺資料檔逾台張王李陳林';
const JAPANESE = 'ぁ-んァ-ヶー続敗認証応答時間設開終東京大阪社業務発送受確処実';
const KOREAN =
  '이다의는에을를하가고지한로기서사은도리자시대어수있인정적나그일해아부제전상으니보들것라주장구만과성스게소없동되여연면국요우내원공화신문위경비계생회무세중실관마조모치간개습오업용트방미선유식할학행분했된음합입저러와발물작체터결안거통려명재속때단진영야당않산드운야영프법및종금호등각데확력본크접패응답청료버네워류션포권근증암번록파설변삭추검색애폴더찾못끊김박최강울역팀층바송태됨름객님';

// уен╟: bytes that mean nothing, or a piece of a drawn box that touches a letter
const UNLIKELY = /\ufffd|\p{L}[─-▟]|[─-▟]\p{L}/gu;

function anyOf(characters: string): RegExp {
  return new RegExp(`[${characters}]`, 'g');
}

/** chardet knows none of the code pages of Windows consoles, and needs more text than a log's few words. */
const CODE_PAGES: readonly (readonly [encoding: string, likely: RegExp, bytesPerCharacter: number])[] = [
  [DEFAULT_CODE_PAGE, WESTERN, 1],
  ['cp850', WESTERN, 1],
  ['windows-1250', CENTRAL, 1],
  ['cp852', CENTRAL, 1],
  ['windows-1251', CYRILLIC, 1],
  ['cp866', CYRILLIC, 1],
  ['koi8-r', CYRILLIC, 1],
  ['shift_jis', anyOf(JAPANESE + HAN_EVERYWHERE), 2],
  ['gbk', anyOf(SIMPLIFIED + HAN_EVERYWHERE), 2],
  ['cp949', anyOf(KOREAN), 2],
  ['big5', anyOf(TRADITIONAL + HAN_EVERYWHERE), 2],
  ['euc-jp', anyOf(JAPANESE + HAN_EVERYWHERE), 2],
];

/**
 * A name may have only rare characters. These are two or more in a row from the everyday part of a code page, as bytes,
 * with what each byte counts. The Korean part lies inside the Chinese one, so it says more.
 */
const EVERYDAY_RUNS: Readonly<Record<string, readonly [run: RegExp, weight: number]>> = {
  gbk: [/(?<![\x80-\xff])(?:[\xb0-\xd7][\xa1-\xfe]){2,}(?![\x80-\xff])/g, 0.3],
  cp949: [/(?<![\x80-\xff])(?:[\xb0-\xc8][\xa1-\xfe]){2,}(?![\x80-\xff])/g, 0.55],
};

/** The code page in which most of the bytes are likely letters. Of equals, the earlier wins. */
export function guessCodePage(sample: Buffer): string {
  const [likeliest] = analyse(sample);
  const detected = likeliest && likeliest.confidence >= MIN_CONFIDENCE && EAST_ASIAN.get(likeliest.name);
  if (detected) return detected;
  const scores = CODE_PAGES.map(([encoding, likely, width]) => {
    const text = iconv.decode(sample, encoding);
    return (countOf(text, likely) - countOf(text, UNLIKELY)) * width + scoreOfRuns(sample, encoding);
  });
  return CODE_PAGES[scores.indexOf(Math.max(...scores))]?.[0] ?? DEFAULT_CODE_PAGE;
}

function scoreOfRuns(sample: Buffer, encoding: string): number {
  const [run, weight = 0] = EVERYDAY_RUNS[encoding] ?? [];
  return run ? (sample.toString('latin1').match(run) ?? []).join('').length * weight : 0;
}

export function countOf(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}
