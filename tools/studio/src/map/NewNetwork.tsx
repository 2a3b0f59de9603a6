// Opens the form that generates a network from a topology and its traffic.
import { create } from "zustand";
import type { Files } from "../engine/request";
import { NetworkForm } from "./NetworkForm";

const useOffer = create<{ files: Files | null; count: number }>(() => ({ files: null, count: 0 }));

/** Opens the form, with these files in it. */
export function offerNetwork(files: Files = {}): void {
  useOffer.setState(({ count }) => ({ files, count: count + 1 }));
}

export function NewNetwork() {
  const { files, count } = useOffer();
  return files && <NetworkForm key={count} files={files} onClose={() => useOffer.setState({ files: null })} />;
}
