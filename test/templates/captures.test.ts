import { expect } from 'vitest';
import { file } from '../support/sandbox.js';
import {
  expectEveryCheck,
  expectProblem,
  expectToSurvive,
  itUsing,
  samples,
  sh,
  sound,
  type Parsed,
} from '../support/templates.js';

const COLUMNS =
  'frame.cap_len ip.src ipv6.src ip.dst ipv6.dst tcp.srcport udp.srcport tcp.dstport udp.dstport tcp.checksum udp.checksum';

function tshark(path: string) {
  const lines = sh(`tshark -r '${path}' -T fields ${COLUMNS.replace(/\S+/g, '-e $&')}`)
    .trim()
    .split('\n');
  return lines.map((line) => line.split('\t').filter(Boolean));
}

/** The same columns, for the record at a path. */
function columnsOf(capture: Parsed, path: string) {
  const ip = `${path}.data.${capture.node(`${path}.data.ipv4`) ? 'ipv4' : 'ipv6'}`;
  const [length, from, to] = capture
    .fields(path, 'captured_length')
    .concat(capture.fields(`${ip}.body`, 'source_port destination_port'))
    .map(String);
  return [
    length,
    capture.label(`${ip}.source`),
    capture.label(`${ip}.destination`),
    from,
    to,
    capture.label(`${ip}.body.checksum`),
  ];
}

itUsing(
  'text2pcap',
  'mergecap',
  'editcap',
  'tshark',
)('reads TCP and UDP over IPv4 and IPv6 as tshark does, and checks their sums', () => {
  file('a.txt', '0 68 65 6c 6c 6f\n');
  // Over IPv6, the sum of ICMP covers the addresses too.
  file('ping.txt', '0 08 00 f7 fd 00 01 00 01\n');
  file('ping6.txt', '0 80 00 24 46 00 01 00 01\n');
  sh(`four='-4 10.0.0.1,10.0.0.2'; six='-6 2001:db8::1,2001:db8::2'
    text2pcap -q $four -T 1000,2000 a.txt 1; text2pcap -q $four -u 1000,2000 a.txt 2
    text2pcap -q $six -T 1000,2000 a.txt 3; text2pcap -q $six -u 1000,2000 a.txt 4; text2pcap -q -l 101 $four -u 5,6 a.txt 5
    text2pcap -q $four -i 1 ping.txt 6; text2pcap -q $six -i 58 ping6.txt 7; mergecap -a -F pcap -w pings.pcap 6 7
    mergecap -a -F pcap -w a.pcap 1 2 3 4; mergecap -a -w merged 1 2 3 4 5; editcap -a 1:Look merged a.pcapng
    editcap -F nsecpcap a.pcap nano.pcap; editcap -F pcap -s 40 a.pcap short.pcap; cat a.pcapng 5 > joined.pcapng`);
  const pcap = sound('pcap', 'a.pcap');
  for (const capture of [pcap, sound('pcap', 'nano.pcap')])
    expect(capture.items('packets').map((path) => columnsOf(capture, path))).toEqual(tshark('a.pcap'));
  expect(pcap.label('packets[3]')).toBe('2001:db8::1 > 2001:db8::2 udp 1000 > 2000');
  expect(sound('pcap', 'short.pcap').labels('packets').slice(1, 3)).toEqual([
    '10.0.0.1 > 10.0.0.2 udp 6 bytes',
    '40 bytes',
  ]);
  for (const [i, ip] of ['ipv4', 'ipv4', 'ipv6', 'ipv6'].entries())
    for (const field of ['source', 'body.payload'])
      expectProblem(
        pcap.flipped(`packets[${i}].data.${ip}.${field}`),
        `packets[${i}].data.${ip}.body.checksum: bad checksum`,
      );
  expect(sh('tshark -r pings.pcap -T fields -e icmp.checksum.status -e icmpv6.checksum.status')).toBe(
    '1\t\n\t1\n',
  );
  expectEveryCheck([pcap, sound('pcap', 'pings.pcap')], pcap.template.root.imports[0]);
  expectToSurvive(pcap, 'packets[0].data.ipv4.source');

  const pcapng = sound('pcapng', 'a.pcapng');
  expect(pcapng.items('blocks').map((path) => columnsOf(pcapng, `${path}.body`))).toEqual(tshark('a.pcapng'));
  expect(pcapng.label('blocks[0].body.options[0]')).toBe('comment: Look');
  expect(sound('pcapng', 'joined.pcapng').label('more_sections[0].blocks[0]')).toBe(
    '10.0.0.1 > 10.0.0.2 udp 5 > 6',
  );
  expectEveryCheck([pcapng]);
  expectToSurvive(pcapng, 'blocks[0].length');
});

itUsing('samples', 'tshark')('reads real captures as tshark does', () => {
  for (const path of samples('fq/pcap')) {
    const pcap = sound('pcap', path);
    expect(pcap.items('packets').map((item) => columnsOf(pcap, item))).toEqual(tshark(path));
  }
});
