// The form that generates a network from a topology and its traffic.
import { create } from "zustand";
import type { Files } from "../engine/request";

const useOffer = create<{ files: Files | null }>(() => ({ files: null }));

/** Opens the form, with these files in it. */
export function offerNetwork(files: Files = {}): void {
  useOffer.setState({ files });
}

export function NewNetwork() {
  const files = useOffer((offer) => offer.files);
  return files && <section aria-label="New network" />;
}
