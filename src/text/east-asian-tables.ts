/**
 * How an encoding, as GNU iconv 2.36 has it, differs from the nearest table of iconv-lite. That package
 * follows the web, where one name stands for a whole family. The lists are in hex, as `BYTES-BYTES=CODE_POINT`.
 */
export interface EastAsianTable {
  /** The table of iconv-lite. */
  readonly base: string;
  /** The length of the character that starts with these two bytes. */
  readonly lengthAt: (lead: number, second: number) => number;
  /** Whether both bytes of a character are 0xa1 or more. */
  readonly isEuc?: boolean;
  /** A relative with more characters. */
  readonly superset?: string;
  /** Bytes that are no character. */
  readonly lacks?: string;
  /** Bytes that are another character, or that are written for a character that the base has twice. */
  readonly differs?: string;
  /** Characters that are written as bytes which are read as another. */
  readonly alsoWrites?: string;
}

type LengthAt = EastAsianTable['lengthAt'];

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
const isHigh = (byte: number): boolean => byte >= 0x81 && byte <= 0xfe;

const twoBytes: LengthAt = (lead) => (isHigh(lead) ? 2 : 1);
const euc: LengthAt = (lead) => (isHigh(lead) && lead > 0xa0 ? 2 : 1);
const eucJp: LengthAt = (lead) => (lead === 0x8f ? 3 : lead === 0x8e ? 2 : euc(lead, 0));
const shiftJis: LengthAt = (lead) =>
  isHigh(lead) && (lead < 0xa0 || (lead >= 0xe0 && lead <= 0xfc)) ? 2 : 1;
const gb18030: LengthAt = (lead, second) => (!isHigh(lead) ? 1 : isDigit(second) ? 4 : 2);

export const EAST_ASIAN_TABLES: Readonly<Record<string, EastAsianTable>> = {
  'Shift-JIS': {
    base: 'cp932',
    lengthAt: shiftJis,
    superset: 'CP932',
    lacks: '80 8740-879c ed40-fc4b',
    differs: '5c=a5 7e=203e 8160=301c 8161=2016 817c=2212 8191-8192=a2 81ca=ac',
    alsoWrites: '5c=5c 7e=7e 8191=ffe0 8192=ffe1 81ca=ffe2',
  },
  CP932: {
    base: 'cp932',
    lengthAt: shiftJis,
    lacks: '80',
    differs:
      'f040-f07e=e000 f080-f0fc=e03f f140-f17e=e0bc f180-f1fc=e0fb f240-f27e=e178 f280-f2fc=e1b7 ' +
      'f340-f37e=e234 f380-f3fc=e273 f440-f47e=e2f0 f480-f4fc=e32f f540-f57e=e3ac f580-f5fc=e3eb ' +
      'f640-f67e=e468 f680-f6fc=e4a7 f740-f77e=e524 f780-f7fc=e563 f840-f87e=e5e0 f880-f8fc=e61f ' +
      'f940-f97e=e69c f980-f9fc=e6db',
    alsoWrites: '8191=a2 8192=a3 5c=a5 81ca=ac 815c=2014 8161=2016 7e=203e 817c=2212 8160=301c',
  },
  'EUC-JP': {
    base: 'eucjp',
    lengthAt: eucJp,
    lacks: 'ada1-adfc f9a1-fcfe',
    differs: '80-8d=80 90-9f=90 a1c1=301c a1c2=2016 a1dd=2212 a1f1-a1f2=a2 a2cc=ac',
    alsoWrites: '5c=a5 7e=203e',
  },
  'EUC-KR': {
    base: 'cp949',
    lengthAt: euc,
    isEuc: true,
    superset: 'CP949',
    differs: '80-9f=80 a2e8=327e',
    alsoWrites: 'a3dc=20a9',
  },
  CP949: {
    base: 'cp949',
    lengthAt: twoBytes,
  },
  GB2312: {
    base: 'cp936',
    lengthAt: euc,
    isEuc: true,
    superset: 'GB18030',
    lacks: '80 a2a1-a2aa a6e0-a6f5 a8bb-a8c0',
    differs: 'a1a4=30fb a1aa=2015',
  },
  GBK: {
    base: 'cp936',
    lengthAt: twoBytes,
    superset: 'GB18030',
  },
  GB18030: {
    base: 'gb18030',
    lengthAt: gb18030,
    lacks: '80',
    differs:
      'a3a0=e5e5 a6d9=fe10 a6da=fe12 a6db=fe11 a6dc-a6df=fe13 a6ec-a6ed=fe17 a6f3=fe19 fe51=20087 ' +
      'fe52=20089 fe53=200cc fe59=9fb4 fe61=9fb5 fe66-fe67=9fb6 fe6c=215d7 fe6d=9fb8 fe76=2298f ' +
      'fe7e=9fb9 fe90=9fba fe91=241fe fea0=9fbb',
  },
  Big5: {
    base: 'cp950',
    lengthAt: twoBytes,
    superset: 'Big5-HKSCS',
    differs:
      '80=80 a451=5341 a4ca=5345 c6a1-c6fe=f6b1 c740-c77e=f70f c7a1-c7fe=f74e c840-c87e=f7ac ' +
      'c8a1-c8fe=f7eb',
  },
  'Big5-HKSCS': {
    base: 'big5hkscs',
    lengthAt: twoBytes,
    lacks:
      '8e69 8e6f 8e7e 8eab 8eb4 8ecd 8ed0 8f57 8f69 8f6e 8fcb-8fcc 8ffe 906d 907a 90dc 90f1 91bf 9244 ' +
      '92af-92b2 92c8 92d1 9447 94ca 95d9 9644 96ed 96fc 9b76 9b78 9b7b 9bc6 9bde 9bec 9bf6 9c42 9c53 ' +
      '9c62 9c68 9c6b 9c77 9cbc-9cbd 9cd0 9d57 9d5a 9dc4 9ea9 9eef 9efd 9f60 9f66 9fcb 9fd8 a063 a077 ' +
      'a0d5 a0df a0e4 a15a a1c3 a1c5 a1fe-a240 a2cc a2ce a3c0-a3e1 c6cf c6d3 c6d5 c6d7 c6de-c6df fa5f ' +
      'fa66 fabd fac5 fad5 fb48 fbb8 fbf3 fbf9 fc4f fc6c fcb9 fce2 fcf1 fdb7-fdb8 fdbb fdf1 fe52 fe6f ' +
      'feaa fedd',
    differs:
      '80=80 90c4=96b6 9975=732a 9def=5605 9dfb=5ed0 a0dc=60a4 a145=2022 a14e=ff64 a1c2=203e a1e3=223c ' +
      'a1f2=2641 a1f3=2609 a241=ff0f a242=ff3c a244=a5 a246-a247=a2 c969=4edd f9fa-f9fb=256d f9fc=2570 ' +
      'f9fd=256f fbfd=5ef4 fcd3=65e0 fec1=7676',
  },
};
