// The values of `format` that are checked.

const MONTH_AND_DAY = "(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31";
const LEAP_YEAR = "\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00";
const DAY = `(?:\\d\\d\\d\\d-(?:${MONTH_AND_DAY})|(?:${LEAP_YEAR})-02-29)`;
const CLOCK = "(?:[01]\\d|2[0-3]):[0-5]\\d";
const ZONE = `(?:[Zz]|[+-]${CLOCK})`;

const HEX = "[0-9A-Fa-f]";
const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const FOUR_OCTETS = `${OCTET}(?:\\.${OCTET}){3}`;
const LABEL = "[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?";

// RFC 3986. `%` counts as a plain character here, and `BAD_ESCAPE` looks at what follows it.
const PLAIN = "\\w.~!$&'()*+,;=\\-";
const AUTHORITY = `//(?:[${PLAIN}%:]*@)?(?:\\[([^\\]]*)\\]|[${PLAIN}%]*)(?::\\d*)?`;
const PATH = `[${PLAIN}%:@/]*`;
const QUERY_AND_FRAGMENT = `(?:\\?[${PLAIN}%:@/?]*)?(?:#[${PLAIN}%:@/?]*)?`;

const whole = (source: string): RegExp => new RegExp(`^(?:${source})$`);

const DATE = whole(DAY);
const TIME = whole(`${CLOCK}:[0-5]\\d(?:\\.\\d+)?${ZONE}`);
const LEAP_SECOND = whole(`(${CLOCK}):60(?:\\.\\d+)?(${ZONE})`);
const DATE_TIME = whole(`${DAY}[Tt]${CLOCK}:[0-5]\\d(?:\\.\\d+)?${ZONE}`);
// Written out, the digits are matched without a loop, which is about twice as fast.
const UUID = whole([8, 4, 4, 4, 12].map((digits) => HEX.repeat(digits)).join("-"));
const IPV4 = whole(FOUR_OCTETS);
const IPV4_AT_END = new RegExp(`:${FOUR_OCTETS}$`);
const IPV6_GROUP = whole(`${HEX}{1,4}`);
const IP_FUTURE = whole(`[Vv]${HEX}+\\.[${PLAIN}:]+`);
const HOSTNAME = whole(`${LABEL}(?:\\.${LABEL})*`);
const ATOMS = /^[\w!#$%&'*+/=?^`{|}~.-]+$/;
const QUOTED = /^"(?:[ !#-[\]-~]|\\[ -~])*"$/;
const URI = whole(`[A-Za-z][A-Za-z0-9+.-]*:(?:${AUTHORITY}(?:/${PATH})?|(?!//)${PATH})${QUERY_AND_FRAGMENT}`);
const RELATIVE = whole(`(?:${AUTHORITY}|(?!//)[${PLAIN}%@]*)(?:/${PATH})?${QUERY_AND_FRAGMENT}`);
const BAD_ESCAPE = new RegExp(`%(?!${HEX}{2})`);

export function isDate(text: string): boolean {
  return DATE.test(text);
}

export function isTime(text: string): boolean {
  return TIME.test(text) || isLeapSecond(text);
}

export function isDateTime(text: string): boolean {
  return DATE_TIME.test(text) || (isDate(text.slice(0, 10)) && /[Tt]/.test(text.charAt(10)) && isTime(text.slice(11)));
}

/** A leap second is valid only at 23:59 UTC. */
function isLeapSecond(text: string): boolean {
  const [, clock, zone] = LEAP_SECOND.exec(text) ?? [];
  if (clock === undefined || zone === undefined) return false;
  const minutes = (time: string): number => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
  const offset = minutes(zone.slice(1)) * (zone[0] === "-" ? -1 : 1);
  return (minutes(clock) - offset + 1) % (24 * 60) === 0;
}

export function isUuid(text: string): boolean {
  return UUID.test(text);
}

export function isIpv4(text: string): boolean {
  return IPV4.test(text);
}

export function isIpv6(text: string): boolean {
  const halves = text.replace(IPV4_AT_END, ":0:0").split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const hasRightCount = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return hasRightCount && groups.every((group) => IPV6_GROUP.test(group));
}

export function isHostname(text: string): boolean {
  return text.length <= 253 && HOSTNAME.test(text);
}

export function isEmail(text: string): boolean {
  const at = text.lastIndexOf("@");
  const [local, domain] = [text.slice(0, Math.max(at, 0)), text.slice(at + 1)];
  if (!(ATOMS.test(local) && !local.split(".").includes("")) && !QUOTED.test(local)) return false;
  if (!domain.startsWith("[") || !domain.endsWith("]")) return isHostname(domain);
  return domain.startsWith("[IPv6:") ? isIpv6(domain.slice(6, -1)) : isIpv4(domain.slice(1, -1));
}

export function isUri(text: string): boolean {
  return isReference(URI, text);
}

export function isUriReference(text: string): boolean {
  return isReference(URI, text) || isReference(RELATIVE, text);
}

function isReference(grammar: RegExp, text: string): boolean {
  const parts = grammar.exec(text);
  const address = parts?.[1];
  return (
    parts !== null && !BAD_ESCAPE.test(text) && (address === undefined || isIpv6(address) || IP_FUTURE.test(address))
  );
}
