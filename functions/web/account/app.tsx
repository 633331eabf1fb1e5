import { onAuthStateChanged, type User } from "firebase/auth";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { config, namedTenant } from "../lib/config.js";
import { auth } from "../lib/firebase.js";
import { mayLeave } from "../lib/keeping.js";
import { say, show } from "../lib/say.js";
import { emailHint } from "../lib/storage.js";
import { language } from "../lib/words.js";
import { SignInAgain } from "../sign-in/again.js";
import { SignInForm } from "../sign-in/first-factor.js";
import { pendingLink } from "../sign-in/mailed-link.js";
import { Icon } from "../ui/icons.js";
import { Choice, Loading, Notice } from "../ui/parts.js";
import { Home } from "./home.js";
import { NewPassword, NotMe } from "./not-me.js";
import { Recover, type Recovered } from "./recover.js";
import { Screen, SessionContext } from "./screen.js";
import { beginVisit, endSession, hasAppParameters, readAddress, type Address } from "./visit.js";

function SignIn({ recovered, hasEnded }: { recovered?: Recovered; hasEnded: boolean }): VNode {
  return (
    <Screen title={say("signIn.title")} step={recovered && 1}>
      {recovered ? (
        <Notice tone="good">
          {say("recover.worked")} {recovered.hasPasskeys && say("recover.passkeys")}
        </Notice>
      ) : (
        <p class="soft">{say(hasEnded ? "error.signedOut" : "signIn.about")}</p>
      )}
      <SignInForm email={emailHint.read() ?? undefined}>
        <a class="centred" href="#/password">
          {say("signIn.forgot")}
        </a>
      </SignInForm>
    </Screen>
  );
}

function Page({ page, token }: Address): VNode {
  const [user, setUser] = useState<User | null>();
  const [recovered, setRecovered] = useState<Recovered>();
  /** Someone was signed in, and has not left by themselves. */
  const [wasSignedIn, setWasSignedIn] = useState(false);
  useEffect(
    () =>
      onAuthStateChanged(auth, (found) => {
        // A sign-in that this tab kept may be another tenant's.
        setUser(found?.tenantId === namedTenant ? found : null);
        if (found?.tenantId !== namedTenant) return;
        setWasSignedIn(true);
        emailHint.write(found.email);
      }),
    [],
  );
  const onRecovered = (done: Recovered): void => {
    setRecovered(done);
    location.hash = "#/";
  };
  const leave = (): void => {
    if (!mayLeave()) return;
    setWasSignedIn(false);
    setRecovered(undefined);
    void endSession();
  };

  if (page === "not-me") return <NotMe key={token} token={token} />;
  if (page === "password" && config.providers.includes("password")) return <NewPassword />;
  if (page === "recover") return <Recover onDone={onRecovered} />;
  if (user === undefined) return <Loading />;
  if (!user) return <SignIn recovered={recovered} hasEnded={wasSignedIn} />;
  return (
    <SessionContext.Provider value={{ email: user.email ?? user.uid, onSignOut: leave }}>
      <Home
        key={user.uid}
        user={user}
        isRecovering={Boolean(recovered)}
        onSettled={() => setRecovered(undefined)}
      />
    </SessionContext.Provider>
  );
}

function nameOfLanguage(tag: string): string {
  const name = new Intl.DisplayNames(tag, { type: "language" }).of(tag) ?? tag;
  return name.replace(/^./, (letter) => letter.toLocaleUpperCase(tag));
}

/** The page holds one language, so it is loaded again, with what was taken out of its address. */
function LanguagePicker({ page, token }: Address): VNode | null {
  const { languages = [] } = config;
  if (languages.length < 2) return null;
  const choose = (tag: string): void => {
    const url = new URL(pendingLink() ?? location.href);
    url.searchParams.set("lang", tag);
    if (token) url.hash = `#/${page}/${token}`;
    // A reload, because any other navigation ends the session.
    history.replaceState(history.state, "", url);
    location.reload();
  };
  const options = languages.map((tag): [string, string] => [tag, nameOfLanguage(tag)]);
  return (
    <div class="languages">
      <Choice label={say("page.language")} value={language} options={options} onChoose={choose} />
    </div>
  );
}

export function App(): VNode {
  const [address, setAddress] = useState(readAddress);
  const [visitCount, setVisitCount] = useState(0);
  const followAddress = async (): Promise<void> => {
    if (hasAppParameters()) {
      await beginVisit();
      setVisitCount((count) => count + 1);
    }
    setAddress(readAddress());
  };
  useEffect(() => addEventListener("hashchange", () => void followAddress()), []);
  const logo = document.querySelector<HTMLLinkElement>("#logo")?.href;
  return (
    <>
      <main class="door">
        <div class="brand">
          {logo ? <img src={logo} alt="" /> : <Icon name="shield" />}
          <strong dir="auto">{config.appName}</strong>
        </div>
        <Page key={visitCount} {...address} />
        <p class="soft centred help">{show("page.help")}</p>
        <LanguagePicker {...address} />
      </main>
      <SignInAgain />
    </>
  );
}
