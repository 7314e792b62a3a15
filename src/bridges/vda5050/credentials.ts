import { openFile } from "../../files/open.ts";
import { invalidInput } from "../../model/limits.ts";
import { type Failure, isFailure } from "../../model/plan.ts";

export interface Credentials {
  readonly username?: string;
  readonly password?: string;
  readonly ca?: Buffer;
  readonly cert?: Buffer;
  readonly key?: Buffer;
}

const FILES = {
  password: "FAIRWAY_MQTT_PASSWORD_FILE",
  ca: "FAIRWAY_MQTT_CA_FILE",
  cert: "FAIRWAY_MQTT_CERT_FILE",
  key: "FAIRWAY_MQTT_KEY_FILE",
};

/** Secrets come from the environment or from files, since every user of a machine can read a command line. */
export function credentialsFor(broker: URL, environment: NodeJS.ProcessEnv): Credentials | Failure {
  if (broker.username || broker.password || broker.search) {
    return invalidInput(
      "--broker must not hold a user, a password or a query. Set FAIRWAY_MQTT_USERNAME and FAIRWAY_MQTT_PASSWORD.",
    );
  }
  const contents: Record<string, Buffer | undefined> = {};
  for (const [name, variable] of Object.entries(FILES)) {
    const file = environment[variable] ? openFile(environment[variable]) : undefined;
    // What the variable holds is not repeated: it may be the secret itself, put there by mistake.
    if (file && isFailure(file)) return invalidInput(`The file that ${variable} names cannot be read.`);
    contents[name] = file && Buffer.from(file.bytes);
  }
  const { ca, cert, key } = contents;
  const username = environment.FAIRWAY_MQTT_USERNAME || undefined;
  const password =
    contents.password?.toString().replace(/\r?\n$/, "") ?? (environment.FAIRWAY_MQTT_PASSWORD || undefined);
  if (password !== undefined && username === undefined)
    return invalidInput("A password needs FAIRWAY_MQTT_USERNAME too.");
  if (!cert !== !key) return invalidInput(`${FILES.cert} and ${FILES.key} go together. Set both.`);
  if ((ca || cert) && broker.protocol !== "mqtts:" && broker.protocol !== "wss:") {
    return invalidInput("Certificates are set, but --broker would connect without TLS. Use mqtts:// or wss://.");
  }
  return { username, password, ca, cert, key };
}
