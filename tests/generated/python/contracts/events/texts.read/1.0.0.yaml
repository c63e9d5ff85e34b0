id: texts.read
version: 1.0.0
payload:
  type: object
  properties:
    short: {type: string, maxLength: 2}
    digit: {type: string, pattern: '^\d$'}
    code: {type: string, pattern: '^[A-Z]{2}-\d[A-Z]$'}
    mixed: {type: string, pattern: '^[a-c][b-d]$'}
    either: {type: string, pattern: '^a|b$'}
    word: {type: string, pattern: '^\w\b'}
    space: {type: string, pattern: '^\s$'}
    dot: {type: string, pattern: '^.$'}
    letters: {type: string, pattern: '^\p{Lu}\P{L}$'}
    folded: {type: string, pattern: '^(?i:é)b$'}
    quoted: {type: string, pattern: '^(?:(a)|b)\1\2(c)$'}
    behind: {type: string, pattern: '(?<=^a+|cd)b'}
    not_behind: {type: string, pattern: '(?<!a.*)(?<![^x])b'}
    slug: {type: string, pattern: '^([a-z0-9]+-?)*$'}
    path: {type: string, pattern: '(^|/)(é|[(|]{2,3}|x+?){2,5}(\.js){0,}($|\?)'}
    upper: {type: array, items: {type: string, format: uuid, pattern: '^[^a-f]*$'}}
    date: {type: string, format: date}
    time: {type: string, format: time}
    uri: {type: string, format: uri}
    reference: {type: string, format: uri-reference}
    email: {type: string, format: email}
    hostname: {type: string, format: hostname}
    ipv4: {type: string, format: ipv4}
    ipv6: {type: string, format: ipv6}
