import { Button } from "./controls/button.tsx";
import { Dialog } from "./controls/dialog.tsx";
import { useDashboard } from "./page.ts";

export function QuestionDialog() {
  const question = useDashboard().view.question.value;
  if (!question) return null;
  const { title, text, yes, answer } = question;
  return (
    <Dialog title={title} small onClose={() => answer(false)}>
      <p>{text}</p>
      <div class="row wrap">
        <Button label="Keep it" look="primary" onClick={() => answer(false)} />
        <Button label={yes} look="outlined" once onClick={() => answer(true)} />
      </div>
    </Dialog>
  );
}
