import { createClient } from "../../../generated-samples/chat/ts/client.js";
import {
  validateDraft,
  validateMember,
  type FieldError,
  type Happening,
} from "../../../generated-samples/chat/ts/index.js";

const client = createClient({ baseUrl: "/api" });
const member = { room: "lobby", name: "" };
const joinForm = document.querySelector<HTMLFormElement>("#join")!;
const sayForm = document.querySelector<HTMLFormElement>("#say")!;
const alert = document.querySelector("[role=alert]")!;

/** The page runs the server's own rules before it calls. */
function isValid(faults: FieldError[]): boolean {
  alert.textContent = faults.map(({ field, message }) => `The ${field} ${message}.`).join(" ");
  return faults.length === 0;
}

function show(happening: Happening): void {
  const item = document.querySelector("ul")!.appendChild(document.createElement("li"));
  if (happening.field_type === "message") item.textContent = `${happening.message.name}: ${happening.message.text}`;
  else {
    item.className = "notice";
    item.textContent =
      happening.field_type === "joined" ? `${happening.joined} has come` : `${happening.left} has gone`;
  }
}

function onSubmit(form: HTMLFormElement, act: (input: HTMLInputElement) => Promise<void>): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act(form.querySelector("input")!).catch((error: Error) => (alert.textContent = error.message));
  });
}

onSubmit(joinForm, async (input) => {
  member.name = input.value;
  if (!isValid(validateMember(member))) return;
  [joinForm.hidden, sayForm.hidden] = [true, false];
  try {
    for await (const happening of client.join(member)) show(happening);
  } finally {
    [joinForm.hidden, sayForm.hidden] = [false, true];
  }
});

onSubmit(sayForm, async (input) => {
  const draft = { ...member, text: input.value };
  if (!isValid(validateDraft(draft))) return;
  await client.say(draft);
  input.value = "";
});
