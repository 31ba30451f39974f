export function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Shows one of the page's steps, and puts the keyboard in it. */
export function showStep(id: 'welcome' | 'volume' | 'trial' | 'finished'): void {
  for (const step of document.querySelectorAll('section')) step.hidden = step.id !== id;
  element(id).querySelector<HTMLElement>('[data-first]')?.focus();
}

/** Resolves when one of these buttons is pressed, with its id. */
export function pressed<Id extends string>(...ids: Id[]): Promise<Id> {
  return new Promise((resolve) => {
    for (const id of ids) element(id).onclick = () => resolve(id);
  });
}

export function showProblem(message: string): void {
  element('problem').textContent = message;
}
