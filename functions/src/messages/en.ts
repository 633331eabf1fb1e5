// Every message that a user can meet. Any may use {app} and {support}, beside its own placeholders.
export const en = {
  support: "{app} support",
  "method.app": "Authenticator app",
  "method.named": "{method} ({name})",

  "page.title": "{title} · {app}",
  "page.needsScript": "This page needs JavaScript.",
  "page.help": "Need help? Contact {support}.",
  "page.language": "Language",
  "page.continue": "Continue to {app}",
  "page.signInAgain": "{app} may ask you to sign in once more.",
  "page.loading": "Loading…",
  "page.retry": "Try again",
  "page.back": "Back",
  "page.close": "Close",
  "page.email": "Email",
  "page.copied": "Copied.",
  "page.sendLink": "Send me a link",
  "page.toSignIn": "Back to sign in",

  "signIn.title": "Sign in",
  "signIn.about": "Sign in to set up or change two-step verification.",
  "signIn.password": "Password",
  "signIn.submit": "Sign in",
  "signIn.forgot": "Forgot your password?",
  "signIn.provider": "Continue with {provider}",
  "signIn.inBrowser": "If no sign-in window opens, open this page in your browser.",
  "signIn.copyAddress": "Copy this page's address",
  "signIn.byLink": "Email me a sign-in link",
  "signIn.linkSent": "We sent a link to {email}. Open the newest one on any device to continue.",
  "signIn.linkWarning":
    "If you have a password but never verified your email address, signing in with a link deletes that password.",
  "signIn.linkEmail": "Enter the address that this link was sent to.",
  "signIn.otherWay": "Sign in another way",
  "again.title": "Confirm that it's you",
  "again.about": "For your security, sign in again to make this change.",
  "again.byLink":
    "Your change has not been made. Make it again on the page that the link opens, and close this one.",
  "again.submit": "Confirm",
  "stepUp.needed": "You need two-step verification to do this.",
  "stepUp.denied":
    "This wasn't allowed. Signing in again may help, or your account may not have access.",
  "stepUp.deniedWithoutFactor":
    "This wasn't allowed. Two-step verification may help, or your account may not have access.",
  "stepUp.setUp": "Set up two-step verification",
  "stepUp.signInThere":
    "You will sign in once more to set it up, and again when you return to {app}.",
  "stepUp.already": "Already set it up, or been given more time?",
  "stepUp.again": "Sign in again",
  "stepUp.tooNew":
    "For your security, a newly added verification method can't be used for this yet. You can do this from {time}.",

  "code.choose": "Choose how you want to get a code.",
  "code.sentTo": "We sent a code to {method}. Don't share it with anyone.",
  "code.from": "Enter the code from {method}.",
  "code.label": "Code",
  "code.submit": "Verify",
  "code.send": "Text me a code",
  "code.sending": "Sending a code…",
  "code.resend": "Send a new code",
  "code.pause": "Sent. You can ask for another {when}.",
  "code.lost": "Lost your phone?",
  "code.restart": "Start again",
  "emulator.code": "The emulator's code is {code}.",
  "emulator.noApp": "The Firebase emulator has no authenticator apps. Use a phone instead.",

  "home.title": "Two-step verification",
  "home.on": "Two-step verification is on. We ask for a code when you sign in.",
  "home.off": "Two-step verification is off. Turn it on to protect your account.",
  "home.federated":
    "Your organisation's sign-in already protects your account. You don't need to do anything.",
  "home.due": "Set it up by {time}.",
  "home.dueOrBlocked": "Set it up by {time}. After that, you can't sign in without it.",
  "home.overdue":
    "Setup is overdue. Set up two-step verification now. If you can't, contact {support}.",
  "home.overdueAndBlocked":
    "Setup is overdue. Set up two-step verification now, or you can't sign in next time. If you can't, contact {support}.",
  "home.ineligible":
    "Two-step verification isn't available for your account, because it has no email address or signs in by phone only. To change that, contact {support}.",
  "home.unavailable": "Two-step verification isn't available here yet. Contact {support}.",
  "home.addedApp": "Your authenticator app was added.",
  "home.addedPhone": "Your phone was added.",
  "home.codesKept":
    "Your recovery codes haven't changed. If you didn't save them, get new ones below.",
  "home.codesNotSaved":
    "You didn't finish saving new recovery codes, and any earlier ones may no longer work. Get new codes below.",
  "home.appHint": "Safest, and works without a signal",
  "home.phoneHint": "We send you codes by text message",
  "home.getCodes": "Get recovery codes",
  "home.getCodesHint": "You have none. They let you in if you lose your phone",
  "home.newCodes": "Get new recovery codes",
  "home.newCodesHint": "If you have lost the ones that you saved",
  "home.remove": "Remove",
  "home.removeNamed": "Remove {method}",
  "home.signOut": "Sign out",

  "verify.first": "First, verify your email address: {email}",
  "verify.sent": "Open the link that we sent to {email}.",
  "verify.notYet": "Your email address is not verified yet. Open the link that we sent to {email}.",
  "verify.opened": "I have opened it",
  "verify.resend": "Send it again",

  "app.title": "Add an authenticator app",
  "app.scan": "Scan this with an app such as Google Authenticator or 1Password.",
  "app.qr": "QR code for your authenticator app",
  "app.open": "Open your authenticator app",
  "app.key": "On this phone? Use the link below, or type in this key:",
  "app.enter": "Then enter the code that the app shows.",
  "phone.title": "Add a phone",
  "phone.label": "Mobile number",
  "phone.hint": "With + and your country code, such as {example}.",
  "phone.hintAtHome":
    "For a number from another country ({country} is the default), begin with + and its code.",

  "remove.title": "Remove this?",
  "remove.about":
    "{method} will no longer confirm that it's you. You may be asked to sign in again.",
  "remove.last":
    "This is your last verification method, so two-step verification will be turned off.",
  "remove.open": "You'll no longer need a verification code to sign in.",
  "remove.due": "You must set it up again by {time}.",
  "remove.dueOrBlocked": "You must set it up again by {time}, or you can't sign in.",
  "remove.required":
    "Your account requires two-step verification, so parts of {app} may stop working. Add another method first.",
  "remove.blocked":
    "You will not be able to sign in again, because your account requires two-step verification. Add another method first.",
  "remove.submit": "Remove it",
  "remove.keep": "Keep it",

  "codes.title": "Save your recovery codes",
  "codes.about":
    "If you lose your phone, one of these codes gets you back in. Store them somewhere safe, away from your phone. Never share them. They won't be shown again, and any earlier codes no longer work.",
  "codes.list": "Recovery codes",
  "codes.heading": "{app} recovery codes for {email}",
  "codes.where": "If you lose your phone, enter one here:",
  "codes.fileName": "recovery-codes",
  "codes.copy": "Copy",
  "codes.notCopied": "Your browser would not copy them. Download them instead.",
  "codes.download": "Download",
  "codes.print": "Print",
  "codes.saved": "I have saved my codes",
  "codes.done": "Done",
  "codes.leave": "Your recovery codes are not shown again. Leave without them?",
  "codes.later": "Do this later",
  "codes.replaceTitle": "Get new recovery codes?",
  "codes.replaceAbout": "The codes that you have now will stop working.",
  "codes.replace": "Get new codes",
  "codes.keep": "Keep my codes",

  "recover.about":
    "Enter one of the recovery codes that you saved. If you have none, ask {support} for one.",
  "recover.label": "Recovery code",
  "recover.warning":
    "This removes every phone and authenticator app from your account, and your other codes. It signs you out everywhere. You still need your usual way to sign in.",
  "recover.submit": "Remove them and continue",
  "recover.off":
    "Contact {support}. Once they have confirmed your identity, they can help you get back in.",
  "recover.worked": "Your code worked. Now sign in as you usually do.",
  "recover.passkeys": "Your passkeys still work. If one was on a lost device, remove it.",
  "recover.stepCode": "Enter a code",
  "recover.stepSignIn": "Sign in",
  "recover.stepSetUp": "Set up again",
  "recover.stepSave": "Save codes",

  "notMe.title": "Wasn't this you?",
  "notMe.noLink":
    "Open the link in the email again. If it has already been used, contact {support}.",
  "notMe.about":
    "We emailed you about a change to your {app} account. If you didn't make or request this change, report it below.",
  "notMe.effect":
    "We will sign you out on every device, cancel your recovery codes, and alert our team.",
  "notMe.submit": "This wasn't me",
  "notMe.otherwise": "If it was you, just close this page.",
  "notMe.doneTitle": "You are signed out everywhere",
  "notMe.done":
    "Your recovery codes no longer work, and our team has been alerted. Take these two steps to secure your account.",
  "notMe.password":
    "Change the passwords for your email and any account you use to sign in. If you have a password for {app}, change it too.",
  "notMe.toPassword": "Change my password",
  "notMe.contact":
    "Contact {support}. Your report has not undone the change, or removed any phone or authenticator app that someone else added.",
  "password.title": "Change your password",
  "password.sent": "If there is an account with this address, we have sent it a link.",

  "error.other": "Something went wrong. Try again, or give {support} this code: {code}",
  "error.later": "That did not go through. Try again in a moment.",
  "error.network": "We couldn't reach the server. Check your connection, and try again.",
  "error.unknown":
    "We didn't get a response. Try again. If the second attempt is refused, the first one worked.",
  "error.wrongSignIn": "The email or password is wrong. Check both.",
  "error.email": "Check the email address.",
  "error.disabled": "This account has been disabled. Contact {support}.",
  "error.noAccount":
    "There is no {app} account with this address. Use the one that you signed up with.",
  "error.strayAccount":
    "There was no {app} account with this address. The link created an empty one, which we couldn't remove. Ask {support} to delete it.",
  "error.otherAccount": "That is another account. Use the one that you are signed in with.",
  "error.address": "This page's address is incorrect. Use the link that you were sent.",
  "error.notSetUp":
    "This page isn't set up correctly. Tell {support} that {host} is not allowed to sign people in.",
  "error.switchedOff": "That option isn't available here. Try another way, or contact {support}.",
  "error.slowCheck": "Your sign-in could not be checked in time. Try again.",
  "error.overdue":
    "You can't sign in, because two-step verification was not set up in time. Ask {support} for more time, and then come back here.",
  "error.signedOut": "Your session has ended. Sign in again.",
  "error.confirmFirst": "Confirm that it's you first.",
  "error.tooMany": "Too many attempts. Wait a few minutes, and try again.",
  "error.popupBlocked": "The sign-in window could not open. Allow pop-ups, and try again.",
  "error.popupClosed": "The sign-in window was closed. Try again.",
  "error.usedLink": "This link has been used, or there is a newer one. Ask for a new link.",
  "error.noCode": "Enter the code.",
  "error.recoveryCodeHere":
    'That looks like a recovery code. To use it, choose "Lost your phone?".',
  "error.wrongCode": "That code is wrong. Check it, and try again.",
  "error.usedCode": "That code is wrong, or has been used. Wait for the next code, and enter that.",
  "error.expiredCode": "That code has expired. Ask for a new one.",
  "error.expiredKey":
    "That took too long, so here is a new key. Delete the old entry in your app, and scan again.",
  "error.spentKey":
    "There were too many wrong codes, so here is a new key. Delete the old entry in your app, check your phone's clock, and scan again.",
  "error.tooSlow": "That took too long. Start again from here.",
  "error.methodGone":
    "That phone or app has been removed from your account. Start again from here.",
  "error.phone": "Enter a valid mobile number, starting with + and your country code.",
  "error.added": "You have added that one already.",
  "error.full": "You can't add any more of these. Remove one first.",
  "error.unverified": "Verify your email address first.",
  "error.firstStep": "Sign in with your password or another account, and try again.",
  "error.smsOff":
    "Text messages aren't available here. Use an authenticator app, or contact {support}.",
  "error.smsCountry":
    "Text messages can't be sent to this number's country. Use an authenticator app, or ask {support} to allow it.",
  "error.smsRefused":
    "We couldn't send a text message to this number. Wait a few minutes, or try another way. If this keeps happening, contact {support}.",
  "error.smsQuota":
    "Too many text messages have been sent. Wait a few minutes, or try another way.",
  "error.robotCheck":
    "We couldn't verify that you're not a robot. Try again. If this keeps happening, contact {support}.",
  "error.recovery": "That email and code don't match. Check both, or ask {support} for a new code.",
  "error.recoveryRetried":
    "Your earlier attempt may have worked, and used up the code. Go back and sign in. If you aren't asked for a code, set up two-step verification again.",
  "error.oneCode": "Enter just one code.",
  "error.disputeLink":
    "This link has been used or has expired. If you are worried, change your password and contact {support}.",

  "refusal.administrator": "your administrator",
  "refusal.overdue":
    "The deadline to set up two-step verification was {time}. Contact {support} for more time.",
  "refusal.overdueNow":
    "The deadline to set up two-step verification has passed. Contact {support} for more time.",
  "refusal.help": "For help, see {url}",
  "refusal.unchecked": "Your sign-in could not be checked just now. Try again in a few minutes.",

  "mail.changedSubject": "Two-step verification changed on your {app} account",
  "mail.lastChanceSubject": "Action required: set up two-step verification for {app}",
  "mail.exemptSubject": "You can sign in to {app} again",
  "mail.codeIssuedSubject": "A recovery code was issued for your {app} account",
  "mail.changed": "Two-step verification for your {app} account was changed on {time}.",
  "mail.changedByAdmin":
    "Two-step verification for your {app} account was changed by an administrator on {time}.",
  "mail.undoneSubject": "A change to your {app} account was undone",
  "mail.undone":
    "An administrator undid a change to two-step verification for your {app} account on {time}.",
  "mail.closedSubject": "We have looked into your report about your {app} account",
  "mail.closed":
    "You reported a change to your {app} account that you didn't recognise. An administrator reviewed it and closed the case on {time}.",
  "mail.closedDoubt": "If something still looks wrong, contact {support} right away.",
  "mail.phone": "phone {number}",
  "mail.app": "authenticator app",
  "mail.other": "a verification method",
  "mail.added": "Added: {method}",
  "mail.putBack": "Put back: {method}",
  "mail.removed": "Removed: {method}",
  "mail.details": "The details of your verification method were changed.",
  "mail.noneLeft": "Two-step verification is now off, and any recovery codes no longer work.",
  "mail.codesNew": "New recovery codes were generated. Earlier ones no longer work.",
  "mail.codeIssued":
    "A recovery code was issued. Until {time} it can remove your phones and authenticator apps.",
  "mail.codeUsed": "A recovery code was used.",
  "mail.codesGone": "Your recovery codes no longer work.",
  "mail.exempt": "You can sign in again, without two-step verification, until {time}.",
  "mail.lastChance":
    "Someone signed in to your account without two-step verification. Setup is overdue. You can sign in without it until {time}.",
  "mail.passkeysRemoved": "Your passkeys were removed.",
  "mail.signedOut": "You were signed out on all devices.",
  "mail.codeByPhone":
    "We'll give you the code by phone or in person, never by email. Don't share it with anyone. Enter it here:",
  "mail.codeInApp":
    "We'll give you the code by phone or in person, never by email. Don't share it with anyone. Enter it in {app}.",
  "mail.getCodes": "Get new recovery codes:",
  "mail.nothingToDo":
    "If you expected this, you don't need to do anything. To review your settings:",
  "mail.check": "Check that every phone and authenticator app on your account is yours:",
  "mail.setUp": "Set up two-step verification:",
  "mail.setUpBy": "Set up two-step verification by {time}:",
  "mail.setUpOrBlocked": "Set up two-step verification by {time}, or you won't be able to sign in:",
  "mail.blocked":
    "You can't sign in without two-step verification. Contact {support} for time to set it up.",
  "mail.inApp": "Sign in to {app}, and open your account's settings.",
  "mail.doubt": "If you didn't make or request this change, contact {support} right away.",
  "mail.doubtLink":
    "If you didn't make or request this change, report it here, and contact {support} right away. The link works once, for {duration}:",
  "mail.reminderSubject": "Set up two-step verification for {app} by {time}",
  "mail.reminder": "Your {app} account needs two-step verification by {time}.",
  "mail.reminderOrBlocked":
    "Your {app} account needs two-step verification by {time}. After that, you won't be able to sign in without it.",
  "mail.verifyFirst":
    "Verify your email address first. You can't set up two-step verification until you do.",
  "mail.setItUp": "Set it up:",
  "mail.neverAsk":
    "Never share your password or codes with anyone. We'll never ask for them by email. For help, contact {support}.",
} as const;
