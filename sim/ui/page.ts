import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { FONT_FAMILY, PALETTES, type Palette, type Theme } from "../draw/palette.ts";
import { Gestures } from "../gestures/gestures.ts";
import type { Dashboard } from "../state/dashboard.ts";

/** The dashboard's state, and what only a browser knows. */
export interface Page {
  readonly dashboard: Dashboard;
  readonly gestures: Gestures;
  readonly theme: ReadonlySignal<Theme>;
  readonly colours: ReadonlySignal<Palette>;
  /** The panels are a sheet that folds away. */
  readonly narrow: ReadonlySignal<boolean>;
}

function matches(query: string): ReadonlySignal<boolean> {
  const media = matchMedia(query);
  const matching = signal(media.matches);
  media.onchange = () => (matching.value = media.matches);
  return matching;
}

export function createPage(dashboard: Dashboard): Page {
  const systemIsDark = matches("(prefers-color-scheme: dark)");
  const theme = computed(() => dashboard.preferences.theme.value ?? (systemIsDark.value ? "dark" : "light"));
  const colours = computed(() => PALETTES[theme.value]);
  effect(() => {
    const { style } = document.documentElement;
    style.colorScheme = theme.value;
    style.fontFamily = FONT_FAMILY;
    for (const [name, colour] of Object.entries(colours.value)) style.setProperty(`--${name}`, colour);
  });
  effect(() => {
    document.title = [dashboard.viewModel.scenario.value.name, "Fairway"].filter(Boolean).join(" · ");
  });
  return {
    dashboard,
    gestures: new Gestures(dashboard),
    theme,
    colours,
    narrow: matches("(max-width: 799px), (max-height: 499px)"),
  };
}

export const PageContext = createContext<Page | undefined>(undefined);

export function usePage(): Page {
  const page = useContext(PageContext);
  if (!page) throw new Error("A component is outside the PageContext.");
  return page;
}

export const useDashboard = (): Dashboard => usePage().dashboard;
