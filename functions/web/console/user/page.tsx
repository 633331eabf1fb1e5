import type { MfaUser, UserDetails } from "mfa-admin/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLoad } from "../../lib/loading.js";
import { day, dotted, inert, relative } from "../../lib/words.js";
import { Dialog } from "../../ui/dialog.js";
import { Awaiting, Badge, Notice } from "../../ui/parts.js";
import { mfa } from "../api.js";

import { PageHead } from "../parts.js";
import { useMe } from "../session.js";
import { nameOf } from "../words.js";
import { FactorsCard, PolicyCard, RecoveryCard } from "./cards.js";
import { ChangeForm } from "./change-form.js";
import { History } from "./history.js";
import { LostPhone } from "./lost-phone.js";
import type { Open, Subject } from "./subject.js";
import { UserDisputes } from "./undo.js";

function Marks({ user, details }: { user: MfaUser; details: UserDetails }): VNode {
  return (
    <>
      {user.displayName && <strong>{inert(user.displayName)}</strong>}
      <code>{inert(user.uid)}</code>
      {user.tenantId && <Badge>{inert(details.tenantName ?? user.tenantId)}</Badge>}
      {user.admin && <Badge tone="info">Admin</Badge>}
      {details.helpDesk && <Badge tone="info">Help desk</Badge>}
      {details.auditor && <Badge tone="info">Auditor</Badge>}
      {details.appAdmin && <Badge tone="info">App admin</Badge>}
      {user.disabled && <Badge tone="bad">Disabled</Badge>}
      {user.email && !user.emailVerified && <Badge tone="warn">Email not verified</Badge>}
      {details.signInPhone && <span>Signs in with {dotted(details.signInPhone)}</span>}
      {details.createdAt && <span>Signed up {day(details.createdAt)}</span>}
      {details.lastSignInAt && <span>Signed in {relative(details.lastSignInAt)}</span>}
    </>
  );
}

export function UserPage({ uid, tenantId }: { uid: string; tenantId?: string }): VNode {
  const me = useMe();
  const loaded = useLoad([uid, tenantId], async () => {
    const { user, details } = await mfa.getMfaUser({ uid, tenantId, details: true });
    return { user, details: details as UserDetails };
  });
  const [round, setRound] = useState(0);
  const [isHeld, onHold] = useState(false);
  // It keeps the user that it was opened on, so a failed reload behind it loses no code.
  const [dialog, setDialog] = useState<{
    title: string;
    form: Parameters<Open>[1];
    shown: Pick<Subject, "user" | "details">;
  }>();
  const shown = loaded.value;
  const onClose = (): void => setDialog(undefined);
  const onChange = (): void => {
    loaded.reload();
    setRound((was) => was + 1);
  };
  const isProtected =
    !me.isAdmin &&
    shown &&
    (shown.user.admin || shown.details.helpDesk || shown.details.auditor || shown.details.appAdmin);
  const open: Open | undefined =
    shown && !isProtected ? (title, form) => setDialog({ title, form, shown }) : undefined;
  return (
    <>
      <PageHead title={shown ? nameOf(shown.user) : "User"} about={shown && <Marks {...shown} />}>
        {open && (
          <button
            onClick={() =>
              open("Sign out everywhere", (subject) => (
                <ChangeForm
                  subject={subject}
                  action="signOutMfaUser"
                  input={{}}
                  submit="Sign them out"
                />
              ))
            }
          >
            Sign out everywhere
          </button>
        )}
        {open && Boolean(shown?.user.enrolledFactors.length) && (
          <button
            class="primary"
            onClick={() => open("“I lost my phone”", (subject) => <LostPhone subject={subject} />)}
          >
            “I lost my phone”
          </button>
        )}
      </PageHead>
      {shown && <UserDisputes disputes={shown.details.disputes} open={open} />}
      {isProtected && (
        <Notice tone="warn">
          This is a member of staff, whom only an admin can change. Escalate the request.
        </Notice>
      )}
      <Awaiting loaded={loaded}>
        {(value) => (
          <div class="split">
            <div class="stack">
              <FactorsCard {...value} open={open} />
              <History {...value} round={round} open={open} />
            </div>
            <div class="stack">
              <PolicyCard {...value} open={open} />
              <RecoveryCard {...value} open={open} />
            </div>
          </div>
        )}
      </Awaiting>
      {dialog && (
        <Dialog
          title={dialog.title}
          about={nameOf(dialog.shown.user)}
          isHeld={isHeld}
          onClose={onClose}
        >
          {dialog.form({ ...dialog.shown, onChange, onHold, onClose })}
        </Dialog>
      )}
    </>
  );
}
