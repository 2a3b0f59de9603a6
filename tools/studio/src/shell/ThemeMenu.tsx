// Light, dark, or as the system has it.
import { Moon, Sun, SunMoon } from "lucide-react";
import { useLayoutEffect } from "react";
import { useAction } from "../ui/actions";
import { Menu } from "../ui/Menu";
import { createRemembered } from "./preferences";

const THEMES = [
  { name: "light", label: "Light", icon: Sun },
  { name: "dark", label: "Dark", icon: Moon },
  { name: "system", label: "As the system", icon: SunMoon },
];

const useTheme = createRemembered("theme", { theme: "system" });
const choose = (theme: string) => () => useTheme.setState({ theme });

export function ThemeMenu() {
  const { theme } = useTheme();
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  useAction({ id: "theme.light", label: "Theme: light", run: choose("light") });
  useAction({ id: "theme.dark", label: "Theme: dark", run: choose("dark") });
  useAction({ id: "theme.system", label: "Theme: as the system", run: choose("system") });
  const items = THEMES.map(({ name, label }) => ({ label, checked: name === theme, run: choose(name) }));
  return <Menu label="Theme" icon={THEMES.find(({ name }) => name === theme)?.icon ?? SunMoon} items={items} />;
}
