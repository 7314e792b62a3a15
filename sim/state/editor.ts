import { computed, effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { isEqual } from "../../src/model/equal.ts";
import type { Message } from "../../src/model/message.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import type { Source } from "../files/sources.ts";
import { reshapedBy } from "../model/items.ts";
import { authoredOf, hasRealRobot } from "../model/scene.ts";
import { flawOf } from "../model/sizes.ts";
import { after, changeTheSame, fitted, inverseOf } from "./inverse.ts";
import type { Journal } from "./journal.ts";
import type { Session } from "./session.ts";

/** The messages that take one edit back. */
type UndoStep = readonly Message[];

/** A run of changes to the same things, such as a drag, that is undone as a whole. */
export interface Stroke {
  update(...messages: Message[]): void;
  cancel(): void;
}

const MOST_STEPS = 200;

/** Turns edits into messages for the server, and remembers how to take back this client's own. */
export class Editor {
  /** The user has chosen to edit although a real robot is driving. */
  readonly unlocked = signal(false);
  readonly undoSteps = signal<readonly UndoStep[]>([]);
  readonly redoSteps = signal<readonly UndoStep[]>([]);
  /** The files that the scenario came from, as far as this page opened them. */
  readonly sources = signal<readonly Source[]>([]);
  /** The scenario as this page had edited it, if the server came back with another. */
  readonly lostCopy = signal<Scenario | undefined>(undefined);
  readonly #sourcesBefore = new WeakMap<UndoStep, readonly Source[]>();
  #hasEdited = false;
  #beforeOutage?: Scenario;
  readonly #unanswered = signal<readonly Message[]>([]);
  /** The last edit that was sent. The server answers in order. */
  #underWay?: Promise<unknown>;
  readonly #session: Session;
  readonly #journal: Journal;
  readonly #replaying: ReadonlySignal<boolean>;

  /** The server's scenario with the edits that are on their way to it, so that a handle keeps up with the pointer. */
  readonly scenario = computed(() => after(this.#session.scene.value.scenario, this.#pending()));

  /** The same, without what sensors have reported and a simulation has played. */
  readonly authored = computed(() => after(authoredOf(this.#session.scene.value), this.#pending()));

  /** Why no edit can be made just now. */
  readonly obstruction = computed(() => {
    const { mirror, outage } = this.#session;
    if (outage.value || !mirror.value) return "There is no connection, so nothing can be edited.";
    if (!mirror.value.maySteer) return "This token may watch, but not edit.";
    if (this.#replaying.value) return "This is the past. Go live to edit.";
    if (hasRealRobot(mirror.value) && !this.unlocked.value)
      return "A real robot follows this plan. Unlock editing first.";
    return undefined;
  });

  constructor(session: Session, journal: Journal, replaying: ReadonlySignal<boolean>) {
    this.#session = session;
    this.#journal = journal;
    this.#replaying = replaying;
    effect(() => {
      if (session.outage.value) this.#beforeOutage ??= this.authored.peek();
    });
  }

  /** Makes one edit, and resolves to the reason if it is refused. */
  async attempt(...messages: Message[]): Promise<string | undefined> {
    const flaw = this.#flawOf(messages);
    if (flaw) return flaw;
    if (!this.obstruction.value) {
      this.redoSteps.value = [];
      this.#journal.toast.value = undefined;
    }
    return this.#perform(messages, this.undoSteps);
  }

  /** Makes one edit, and tells the user if it is refused. */
  async edit(...messages: Message[]): Promise<boolean> {
    return this.#report(await this.attempt(...messages));
  }

  /** Replaces the scenario, in one step. */
  replace(scenario: Scenario, sources: readonly Source[]): Promise<boolean> {
    const replaced = this.edit({ type: "scenario.set", scenario }).then((done) => {
      if (done) this.sources.value = sources;
      return done;
    });
    this.#underWay = replaced;
    return replaced;
  }

  /** Waits for the edits that are on their way. Until then `authored` may lack a new scenario, or show what will be refused. */
  async settle(): Promise<void> {
    const awaited = this.#underWay;
    await awaited;
    if (awaited !== this.#underWay) await this.settle();
  }

  /** Whether an edit can be made. If not, the user is told why. */
  ready(): boolean {
    return this.#report(this.obstruction.value);
  }

  beginStroke(): Stroke {
    const redoSteps = this.redoSteps.value;
    let step: UndoStep | undefined;
    // A step leaves the list when another client changes the same thing. Theirs is then the last word.
    const isOurs = () => step !== undefined && this.undoSteps.value.includes(step);
    return {
      update: (...messages) => {
        // A drag passes over the places where its shape would have no size.
        if (!this.ready() || this.#flawOf(messages)) return;
        if (isOurs()) void this.#send(messages).then((reason) => this.#report(reason));
        if (step) return;
        void this.edit(...messages);
        step = this.undoSteps.value.at(-1);
      },
      cancel: () => {
        if (!step || !isOurs() || this.obstruction.value) return;
        this.undoSteps.value = this.undoSteps.value.filter((other) => other !== step);
        this.redoSteps.value = redoSteps;
        void this.#send(step);
      },
    };
  }

  undo(): Promise<void> {
    return this.#retrace(this.undoSteps, this.redoSteps);
  }

  redo(): Promise<void> {
    return this.#retrace(this.redoSteps, this.undoSteps);
  }

  /** Forgets the steps that would overwrite what someone else has done. */
  giveWayTo(theirs: Message): void {
    if (theirs.type === "scenario.set") this.sources.value = [];
    for (const steps of [this.undoSteps, this.redoSteps]) {
      const kept = steps.value.filter((step) => !step.some((ours) => changeTheSame(ours, theirs)));
      if (kept.length < steps.value.length) steps.value = kept;
    }
  }

  /** For each new connection. */
  reset(): void {
    const copy = this.#beforeOutage;
    this.#beforeOutage = undefined;
    if (copy && !isEqual(copy, this.authored.value)) {
      this.sources.value = [];
      if (this.#hasEdited) this.lostCopy.value ??= copy;
    }
    this.undoSteps.value = this.redoSteps.value = [];
    this.unlocked.value = false;
  }

  async #retrace(from: Signal<readonly UndoStep[]>, to: Signal<readonly UndoStep[]>): Promise<void> {
    const step = from.value.at(-1);
    if (!step || !this.ready()) return;
    from.value = from.value.slice(0, -1);
    const messages = fitted(this.scenario.value, step);
    const reason = typeof messages === "string" ? messages : await this.#perform(messages, to);
    if (!reason) this.sources.value = this.#sourcesBefore.get(step) ?? this.sources.value;
    this.#report(reason && `That step no longer fits, and is dropped. ${reason}`);
  }

  #pending(): Message[] {
    return this.#unanswered.value.filter(({ type }) => type !== "scenario.set");
  }

  /** Why the messages must not be sent. The server takes each on its own, so several are first tried together here. */
  #flawOf(messages: readonly Message[]): string | undefined {
    const scenario = this.scenario.value;
    for (const message of messages) {
      const [shape, old] = reshapedBy(scenario, message);
      const flaw = shape && flawOf(shape);
      if (flaw && !(old && flawOf(old))) return flaw;
    }
    const together = messages.length > 1 && fitted(scenario, messages);
    return typeof together === "string" ? together : undefined;
  }

  async #perform(messages: readonly Message[], steps: Signal<readonly UndoStep[]>): Promise<string | undefined> {
    if (this.obstruction.value) return this.obstruction.value;
    const replaces = messages[0]?.type === "scenario.set";
    const step = inverseOf(replaces ? this.authored.value : this.scenario.value, messages);
    if (replaces) this.#sourcesBefore.set(step, this.sources.value);
    this.#hasEdited = true;
    steps.value = [...steps.value, step].slice(-MOST_STEPS);
    const reason = await this.#send(messages);
    if (reason) steps.value = steps.value.filter((other) => other !== step);
    return reason;
  }

  async #send(messages: readonly Message[]): Promise<string | undefined> {
    this.#unanswered.value = [...this.#unanswered.value, ...messages];
    const reasons = messages.map(async (message) => {
      const answer = await this.#session.client.send(message);
      // The server answers in order.
      this.#unanswered.value = this.#unanswered.value.slice(1);
      if (answer.type === "error") return answer.error.message;
      return answer.type === "disconnected" ? answer.reason : undefined;
    });
    this.#underWay = reasons.at(-1);
    return (await Promise.all(reasons)).find(Boolean);
  }

  #report(reason: string | undefined): boolean {
    if (reason) this.#journal.tell("error", reason);
    return !reason;
  }
}
