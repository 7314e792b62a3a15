import "uplot/dist/uPlot.min.css";
import "./style/base.css";
import "./style/layout.css";
import "./style/map.css";
import "./style/panels.css";
import "./style/editing.css";
import "./style/method.css";
import "./style/time.css";
import "./style/fleet.css";
import "./style/narrow.css";
import { render } from "preact";
import { connect } from "../src/client/client.ts";
import { Dashboard } from "./state/dashboard.ts";
import { App } from "./ui/app.tsx";
import { runClock } from "./ui/clock.ts";
import { createPage, PageContext } from "./ui/page.ts";

const page = createPage(new Dashboard(connect(location.href), () => localStorage));
runClock(page.dashboard);

render(
  <PageContext.Provider value={page}>
    <App />
  </PageContext.Provider>,
  document.body,
);
