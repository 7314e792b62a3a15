import type { Warning } from "../../../src/model/plan.ts";
import { Icon } from "./icon.tsx";

export const Warnings = ({ warnings }: { warnings: readonly Warning[] }) => (
  <>
    {warnings.map(({ code, message }) => (
      <p key={code + message} class="message warning">
        <Icon name="alert" />
        <span>{message}</span>
      </p>
    ))}
  </>
);
