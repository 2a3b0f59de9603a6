// Small choices that the browser remembers, if it can.
import { create, type StoreApi, type UseBoundStore } from "zustand";

export function createRemembered<State extends object>(name: string, initial: State): UseBoundStore<StoreApi<State>> {
  const key = `orrery-studio-${name}`;
  const store = create(() => initial);
  try {
    store.setState(JSON.parse(localStorage.getItem(key) ?? "{}") as Partial<State>);
  } catch {
    // The defaults will do.
  }
  store.subscribe((state) => {
    try {
      localStorage.setItem(key, JSON.stringify(state));
    } catch {
      // The choice then lasts as long as the page.
    }
  });
  return store;
}
