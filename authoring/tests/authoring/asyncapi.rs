use evolvent_authoring::ImportKind;
use evolvent_registry::Level;
use serde_json::json;

use crate::project::{Project, accepts, contracts, messages, types};

const VERSION_2: &str = "
asyncapi: 2.6.0
info: {title: Account Service, version: 1.2.0, description: Keeps accounts., contact: {name: team-identity}}
servers: {prod: {url: broker.example, protocol: kafka}}
channels:
  user/{id}/signed-up:
    subscribe:
      message: {$ref: '#/components/messages/UserSignedUp'}
  mail/{id}/bounced:
    publish:
      message:
        payload: {$ref: 'schemas/bounce.json'}
  users:
    subscribe:
      message:
        oneOf:
          - {name: user.left.v3, headers: {type: object}, payload: {$id: Left, properties: {who: {$ref: '#/components/schemas/User'}}}}
          - {name: user.logged, schemaFormat: application/vnd.apache.avro;version=1.9.0, payload: {type: record}}
components:
  messageTraits:
    common: {summary: From the trait.}
  messages:
    UserSignedUp:
      title: User Signed Up
      summary: From the message.
      traits: [{$ref: '#/components/messageTraits/common'}]
      payload: {$ref: '#/components/schemas/SignedUp'}
      examples: [{payload: {user: {name: Ada}}}]
  schemas:
    SignedUp: {type: object, required: [user], properties: {user: {$ref: '#/components/schemas/User'}}}
    User: {type: object, properties: {name: {type: string, nullable: true}, boss: {$ref: '#/components/schemas/User'}}}
    Spare: {type: string}
";

const VERSION_3: &str = "
asyncapi: 3.0.0
info: {title: Mailer, version: 7.0.0}
channels:
  signups:
    address: user/signed-up
    messages:
      UserSignedUp: {payload: {type: object}}
  mail:
    messages:
      sent: {$ref: '#/components/messages/mailSent'}
operations:
  welcome:
    action: receive
    channel: {$ref: '#/channels/signups'}
    reply: {messages: [{$ref: '#/channels/mail/messages/sent'}]}
components:
  messages:
    mailSent:
      x-version: 1.10
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema: {items: [{type: string}], additionalItems: false}
";

const BOUNCE: (&str, &str) = ("in/schemas/bounce.json", r#"{"type": "object", "required": ["to"]}"#);

#[test]
fn version_2_gives_contracts_types_and_a_service() {
    let project = Project::with(&[("in/accounts.yaml", VERSION_2), BOUNCE]);
    let summary = project.import(ImportKind::AsyncApi);
    assert_eq!(messages(&summary, Level::Error), ["the payload of user.logged is not in JSON Schema"]);
    let warnings = [
        "`servers` was not carried over: a contract says nothing about transport",
        "`headers` of user.left was not carried over: a contract holds only the payload",
        "nothing refers to the schema `Spare`, so it was not imported",
    ];
    assert_eq!(messages(&summary, Level::Warning), warnings);
    let registry = project.checked();
    assert_eq!(contracts(&registry), ["mail.bounced 1.2.0", "user.left 3.0.0", "user.signed_up 1.2.0"]);
    assert_eq!(types(&registry), ["account_service/user"]);
    let signed_up = registry.lookup("user.signed_up").unwrap();
    assert_eq!((signed_up.description.as_deref(), signed_up.examples.len()), (Some("From the trait."), 1));
    assert!(accepts(&registry, "user.signed_up", json!({"user": {"boss": {"name": null}}})));
    assert!(!accepts(&registry, "user.left", json!({"who": {"boss": {"name": 1}}})));
    assert!(!accepts(&registry, "mail.bounced", json!({})));
    let service = json!({"name": "Account Service", "description": "Keeps accounts.", "owner": "team-identity",
        "produces": {"user.left": "^3.0.0", "user.signed_up": "^1.2.0"}, "consumes": {"mail.bounced": "^1.2.0"}});
    assert_eq!(project.value("contracts/services/account-service.yaml"), service);
}

#[test]
fn a_receiver_s_copy_of_a_message_yields_to_the_sender_s() {
    let project = Project::with(&[("in/a-mailer.yaml", VERSION_3), ("in/accounts.yaml", VERSION_2), BOUNCE]);
    let summary = project.import(ImportKind::AsyncApi);
    assert!(
        messages(&summary, Level::Warning).contains(&"this is a second, different schema for user.signed_up 1.2.0")
    );
    let registry = project.checked();
    assert!(!accepts(&registry, "user.signed_up", json!({})));
    assert!(accepts(&registry, "mail.sent", json!(["a"])) && !accepts(&registry, "mail.sent", json!(["a", "b"])));
    let service =
        json!({"name": "Mailer", "produces": {"mail.sent": "^1.10.0"}, "consumes": {"user.signed_up": "^1.2.0"}});
    assert_eq!(project.value("contracts/services/mailer.yaml"), service);
    let before = project.files();
    project.import(ImportKind::AsyncApi);
    assert_eq!(project.files(), before);
}

#[test]
fn broken_documents_get_errors() {
    let project = Project::with(&[
        ("in/a.yaml", "asyncapi: 1.2.0"),
        (
            "in/b.yaml",
            "asyncapi: 3.0.0\nchannels: {a: {$ref: '#/channels/a'}, b: {$ref: '#/nothing'}, c: 3, d: {messages: [1]}}",
        ),
    ]);
    let expected = [
        "only AsyncAPI 2.x and 3.x can be imported",
        "these references lead only to one another",
        "`#/nothing` refers to nothing",
    ];
    assert_eq!(messages(&project.import(ImportKind::AsyncApi), Level::Error), expected);
    assert!(!project.path("contracts").exists());
}
