import { signOut } from "firebase/auth";
import type { ApprovalStatus } from "mfa-admin/client";
import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { Route, Router, Switch, useLocation } from "wouter-preact";
import { config } from "../lib/config.js";
import { auth } from "../lib/firebase.js";
import { inert } from "../lib/words.js";
import { SignInAgain } from "../sign-in/again.js";
import { SignInForm } from "../sign-in/first-factor.js";
import { Icon, type IconName } from "../ui/icons.js";
import { Loading } from "../ui/parts.js";
import { decoded, filtersIn, path, useRawLocation } from "./address.js";
import { ApprovalPage } from "./pages/approval.js";
import { ApprovalsPage } from "./pages/approvals.js";
import { AuditPage } from "./pages/audit.js";
import { ExemptionsPage } from "./pages/exemptions.js";
import { Home, Overview } from "./pages/overview.js";
import { ReportPage, ReportsPage } from "./pages/reports.js";
import { RowsPage } from "./pages/rows.js";
import { SearchBox, SearchPage } from "./pages/search.js";
import { PageHead } from "./parts.js";
import { Session, TenantNames, useSignedIn, useTenantNames, type Me } from "./session.js";
import { UserPage } from "./user/page.js";
import { nameOf } from "./words.js";

function Brand(): VNode {
  return (
    <div class="brand">
      <Icon name="shield" />
      <div>
        <strong>MFA console</strong>
        <span>{config.appName}</span>
      </div>
    </div>
  );
}

/** Reloading drops whatever the page still holds. */
function leave(): void {
  void signOut(auth).finally(() => location.reload());
}

function Door({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <main class="door">
      <Brand />
      <div class="card stack">
        <h1>{title}</h1>
        {children}
      </div>
    </main>
  );
}

function Navigation({ me }: { me: Me }): VNode {
  const section = useLocation()[0].split("/")[1];
  const links: [string, IconName, string, boolean][] = [
    ["", me.readsReports ? "overview" : "search", me.readsReports ? "Overview" : "Home", true],
    ["approvals", "approvals", "Approvals", me.helpsUsers],
    [
      me.readsReports ? "reports" : "rows",
      "reports",
      me.readsReports ? "Reports" : "Coverage",
      me.audits,
    ],
    ["exemptions", "exemptions", "Exemptions", me.audits],
    ["audit", "audit", "Audit trail", me.audits],
  ];
  const isHere = (to: string): boolean =>
    to === section || (to === "reports" && section === "rows");
  return (
    <nav aria-label="Pages">
      {links.map(
        ([to, icon, label, isShown]) =>
          isShown && (
            <a key={to} href={path(to)} aria-current={isHere(to) ? "page" : undefined}>
              <Icon name={icon} />
              {label}
            </a>
          ),
      )}
    </nav>
  );
}

function Routes({ me }: { me: Me }): VNode {
  const [location] = useLocation();
  useEffect(() => scrollTo(0, 0), [location]);
  return (
    <Switch>
      <Route path="/">{me.readsReports ? <Overview /> : <Home />}</Route>
      {me.helpsUsers && (
        <Route path="/search/:query/:tenant?">
          {({ query, tenant }) => (
            <SearchPage query={decoded(query)} tenantId={tenant && decoded(tenant)} />
          )}
        </Route>
      )}
      {me.helpsUsers && (
        <Route path="/users/:uid/:tenant?">
          {({ uid, tenant }) => (
            <UserPage key={location} uid={decoded(uid)} tenantId={tenant && decoded(tenant)} />
          )}
        </Route>
      )}
      {me.helpsUsers && (
        <Route path="/approvals/status/:status">
          {({ status }) => <ApprovalsPage status={status as ApprovalStatus} />}
        </Route>
      )}
      {me.helpsUsers && (
        <Route path="/approvals/:id?">
          {({ id }) => (id ? <ApprovalPage key={id} approvalId={id} /> : <ApprovalsPage />)}
        </Route>
      )}
      {me.readsReports && (
        <Route path="/reports/:id?">
          {({ id }) => (id ? <ReportPage key={id} reportId={id} /> : <ReportsPage />)}
        </Route>
      )}
      {me.audits && (
        <Route path="/rows/:filters?">
          {({ filters }) => <RowsPage filters={filtersIn(filters)} />}
        </Route>
      )}
      {me.audits && (
        <Route path="/exemptions">
          <ExemptionsPage />
        </Route>
      )}
      {me.audits && (
        <Route path="/audit/:filters?">
          {({ filters }) => <AuditPage filters={filtersIn(filters)} />}
        </Route>
      )}
      <Route>
        <PageHead title="Not here" about="There is no such page, or your role can't open it." />
      </Route>
    </Switch>
  );
}

export function App(): VNode {
  const me = useSignedIn();
  const tenantNames = useTenantNames(me);
  if (me === undefined)
    return (
      <main class="door">
        <Loading />
      </main>
    );
  if (me === null)
    return (
      <Door title="Sign in">
        <SignInForm asksTenant />
      </Door>
    );
  if (!me.role) {
    return (
      <Door title="You have no role here">
        <p>
          You are signed in as <strong>{nameOf(me)}</strong>, who is not an admin, a help-desk agent
          or an auditor. Ask for a role, then sign in again.
        </p>
        <button onClick={leave}>Sign out</button>
      </Door>
    );
  }
  return (
    <Session.Provider value={me}>
      <Router hook={useRawLocation}>
        <div class="shell">
          <header>
            <Brand />
            <Navigation me={me} />
            <div class="account">
              <div>
                <strong>{nameOf(me)}</strong>
                <span>
                  {me.role}
                  {me.tenantId && ` in ${inert(tenantNames?.get(me.tenantId) ?? me.tenantId)}`}
                </span>
              </div>
              <button onClick={leave}>Sign out</button>
            </div>
          </header>
          <main>
            {me.helpsUsers && <SearchBox />}
            <TenantNames.Provider value={tenantNames}>
              <Routes me={me} />
            </TenantNames.Provider>
          </main>
        </div>
        <SignInAgain />
      </Router>
    </Session.Provider>
  );
}
