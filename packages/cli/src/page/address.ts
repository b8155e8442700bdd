// The selected box is kept in the URL, so that Back works and a view can be linked to.

export function addressOf(box: number | undefined): string {
  return `#${box ?? ''}`;
}

export function goTo(box: number | undefined): void {
  location.hash = addressOf(box);
}

export function currentBox(boxCount: number): number | undefined {
  const box = Number(/^#(\d+)$/.exec(location.hash)?.[1]);
  return box < boxCount ? box : undefined;
}
