// Tells a state that lasts from one that is over in a blink, so that short runs make nothing flicker.
import { useEffect, useState } from "react";

const BLINK = 300;

export function useLasting(isOn: boolean): boolean {
  const [hasLasted, setLasted] = useState(false);
  useEffect(() => {
    if (!isOn) return;
    const timer = setTimeout(() => setLasted(true), BLINK);
    return () => {
      clearTimeout(timer);
      setLasted(false);
    };
  }, [isOn]);
  return isOn && hasLasted;
}
