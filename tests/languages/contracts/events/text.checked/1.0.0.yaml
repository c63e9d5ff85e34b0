id: text.checked
version: 1.0.0
description: Strings on which the libraries of the three languages differ. Each example is a seed for others.
payload:
  type: object
  properties:
    date: {type: string, format: date, examples: ['2024-02-29', '0000-01-01']}
    time: {type: string, format: time, examples: ['23:59:60Z', '08:15:00.5+01:00']}
    date-time:
      type: string
      format: date-time
      examples: ['2031-03-09T08:15:00.123456789+01:00', '1998-12-31t23:59:60z', '0000-01-01T00:00:00-00:00']
    duration: {type: string, format: duration, examples: [P1Y2M3DT4H5M6S, P2W]}
    email: {type: string, format: email, examples: [ada@example.com, '"a b"@[10.0.0.1]']}
    hostname: {type: string, format: hostname, examples: [a-1.example.com]}
    ipv4: {type: string, format: ipv4, examples: [10.0.0.255]}
    ipv6: {type: string, format: ipv6, examples: ['::ffff:10.0.0.1', '1:2:3:4:5:6:7:8']}
    uri: {type: string, format: uri, examples: ['https://u@[::1]:80/a%20b?c#d', 'urn:a:b']}
    uri-reference: {type: string, format: uri-reference, examples: ['//a/b', 'a/b:c?d']}
    uuid: {type: string, format: uuid, examples: [0B0E7C1E-6C0A-4D5B-9F0E-2F6A1C9D8E71]}
    decimal: {type: string, format: decimal, examples: ['-19.90']}
    length: {type: string, minLength: 2, maxLength: 3, examples: ["\U0001F600\U0001F600", "e\u0301"]}
    digits: {type: string, pattern: '^\d+$', examples: ['12']}
    word: {type: string, pattern: '^\w+\b', examples: [a_1]}
    space: {type: string, pattern: '^\s\S$', examples: [' a']}
    dot: {type: string, pattern: '^.{2}$', examples: [ab]}
    letters: {type: string, pattern: '^\p{L}+$', examples: [größe]}
    repeated: {type: string, pattern: '^(a|b)?-\1$', examples: [a-a, '-']}
    behind: {type: string, pattern: '(?<!a+)b', examples: [cb]}
