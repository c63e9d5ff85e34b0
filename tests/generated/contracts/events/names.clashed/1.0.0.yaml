id: names.clashed
version: 1.0.0
description: |
  Prose with <b>HTML</b>, a [Link], a bare https://example.com/a and code that must not run:

  ```rust
  compile_error!("a description was compiled");
  ```

      compile_error!("so was an indented block");

  - ```
    compile_error!("and one in a list");
    ```
payload:
  type: object
  required: [type, self, orderId]
  properties:
    type: {type: string, description: "Ends a comment */ and turns \u202e text \\"}
    self: {type: string}
    orderId: {type: string}
    order_id: {type: integer}
    order_id_2: {type: boolean}
    new: {type: boolean, default: true}
    extra: {type: string}
    _extra: {type: string}
    validate: {type: string}
    a_or_default: {type: string}
    with_a: {type: string, default: x}
    größe: {type: integer}
    温度: {type: number}
    2fa: {type: boolean, default: false}
    '': {type: string}
    "say \"hi\"\n": {type: string}
    a_name_that_is_too_long_for_the_quick_comparison: {type: string}
    '%': {type: number, x-rust-name: percentage}
    option: {$ref: '#/$defs/Option'}
    language: {enum: [C, C++, 'C#', '', 5xx, Self], x-rust-name: Vec}
  $defs:
    Option: {type: object, properties: {result: {enum: [Ok, Err, None]}}}
