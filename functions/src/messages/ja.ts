// Japanese. Model-written, and not reviewed by a speaker.
import type { Catalogue } from "./catalogue.js";

export const ja: Catalogue = {
  support: "{app} サポート",
  "method.app": "認証アプリ",
  "method.named": "{method}（{name}）",

  "page.title": "{title} · {app}",
  "page.needsScript": "このページには JavaScript が必要です。",
  "page.help": "お困りの場合は {support} にお問い合わせください。",
  "page.language": "言語",
  "page.continue": "{app} に進む",
  "page.signInAgain": "{app} でもう一度ログインを求められる場合があります。",
  "page.loading": "読み込み中…",
  "page.retry": "再試行",
  "page.back": "戻る",
  "page.close": "閉じる",
  "page.email": "メールアドレス",
  "page.copied": "コピーしました。",
  "page.sendLink": "リンクを送信",
  "page.toSignIn": "ログインに戻る",

  "signIn.title": "ログイン",
  "signIn.about": "2 段階認証を設定または変更します。",
  "signIn.password": "パスワード",
  "signIn.submit": "ログイン",
  "signIn.forgot": "パスワードをお忘れの場合",
  "signIn.provider": "{provider} で続行",
  "signIn.inBrowser": "ログイン ウィンドウが開かない場合は、このページをブラウザで開いてください。",
  "signIn.copyAddress": "このページのアドレスをコピー",
  "signIn.byLink": "ログイン用リンクをメールで受け取る",
  "signIn.linkSent":
    "{email} にリンクを送信しました。最新のリンクを任意のデバイスで開き、そちらで操作を続けてください。",
  "signIn.linkWarning":
    "パスワードを設定済みでメールアドレスの確認が完了していない場合、リンクでログインするとパスワードが削除されます。",
  "signIn.linkEmail": "このリンクを受け取ったメールアドレスを入力してください。",
  "signIn.otherWay": "別の方法でログイン",
  "again.title": "本人確認",
  "again.about": "この変更には再ログインが必要です。",
  "again.byLink":
    "変更はまだ行われていません。リンクで開くページでもう一度変更し、このページは閉じてください。",
  "again.submit": "確認",
  "stepUp.needed": "この操作には 2 段階認証が必要です。",
  "stepUp.denied":
    "この操作は許可されませんでした。再ログインで解決する場合もありますが、アカウントに権限がない可能性もあります。",
  "stepUp.deniedWithoutFactor":
    "この操作は許可されませんでした。2 段階認証で解決する場合もありますが、アカウントに権限がない可能性もあります。",
  "stepUp.setUp": "2 段階認証を設定",
  "stepUp.signInThere": "設定の際と {app} に戻る際に、もう一度ログインします。",
  "stepUp.already": "設定済みの場合や、期限が延長された場合:",
  "stepUp.again": "もう一度ログイン",
  "stepUp.tooNew":
    "セキュリティのため、追加したばかりの認証方法はこの操作にまだ使用できません。{time} から操作できます。",

  "code.choose": "お手元にあるものを選んでください。",
  "code.sentTo": "{method} にコードを送信しました。コードは誰にも教えないでください。",
  "code.from": "{method}に表示されているコードを入力してください。",
  "code.label": "コード",
  "code.submit": "確認",
  "code.send": "SMS でコードを受け取る",
  "code.sending": "コードを送信しています…",
  "code.resend": "コードを再送信",
  "code.pause": "送信しました。{when}に再送信できます。",
  "code.lost": "スマートフォンを紛失した場合",
  "code.restart": "最初からやり直す",
  "emulator.code": "エミュレータのコードは {code} です。",
  "emulator.noApp":
    "Firebase エミュレータでは認証アプリを使えません。代わりに電話番号を追加してください。",

  "home.title": "2 段階認証",
  "home.on": "2 段階認証は有効です。ログイン時にコードの入力も求められます。",
  "home.off": "2 段階認証は無効です。アカウントを保護するため、有効にしてください。",
  "home.federated": "組織のログインですでに確認されているため、操作は必要ありません。",
  "home.due": "{time} までに設定してください。",
  "home.dueOrBlocked":
    "{time} までに設定してください。期限を過ぎると、設定なしではログインできません。",
  "home.overdue":
    "設定期限を過ぎています。今すぐ設定してください。設定できない場合は {support} にお問い合わせください。",
  "home.overdueAndBlocked":
    "設定期限を過ぎています。今すぐ設定しないと、次回からログインできません。設定できない場合は {support} にお問い合わせください。",
  "home.ineligible":
    "メールアドレスがないか、電話番号のみでログインしているため、このアカウントでは利用できません。変更するには {support} にお問い合わせください。",
  "home.unavailable": "ここではまだ設定できません。{support} にお問い合わせください。",
  "home.addedApp": "認証アプリを追加しました。",
  "home.addedPhone": "電話番号を追加しました。",
  "home.codesKept":
    "リカバリー コードは変更されていません。保存していない場合は、下から新しいコードを取得してください。",
  "home.codesNotSaved":
    "新しいリカバリー コードの保存が完了していません。以前のコードは使えなくなっている可能性があります。下から新しいコードを取得してください。",
  "home.appHint": "最も安全で、電波がなくても使えます",
  "home.phoneHint": "SMS でコードをお送りします",
  "home.getCodes": "リカバリー コードを取得",
  "home.getCodesHint": "まだありません。スマートフォンを紛失したときに使えます",
  "home.newCodes": "新しいリカバリー コードを取得",
  "home.newCodesHint": "保存したコードを紛失した場合",
  "home.remove": "削除",
  "home.removeNamed": "{method} を削除",
  "home.signOut": "ログアウト",

  "verify.first": "まず、メールアドレスの確認を完了してください: {email}",
  "verify.sent": "{email} に送信したリンクを開いてください。",
  "verify.notYet": "まだ確認されていません。{email} に送信したリンクを開いてください。",
  "verify.opened": "リンクを開きました",
  "verify.resend": "再送信",

  "app.title": "認証アプリを追加",
  "app.scan": "Google 認証システムや 1Password などのアプリでスキャンしてください。",
  "app.qr": "認証アプリ用の QR コード",
  "app.open": "認証アプリを開く",
  "app.key": "このスマートフォンで設定する場合は、下のリンクを使うか、次のキーを入力してください。",
  "app.enter": "次に、アプリに表示されたコードを入力してください。",
  "phone.title": "電話番号を追加",
  "phone.label": "携帯電話番号",
  "phone.hint": "+ と国番号から入力してください（例: {example}）。",
  "phone.hintAtHome": "{country}以外の番号は、+ と国番号から入力してください。",

  "remove.title": "削除しますか？",
  "remove.about": "{method} は本人確認に使えなくなります。再ログインが必要になる場合があります。",
  "remove.last": "これが最後の方法のため、2 段階認証は無効になります。",
  "remove.open": "ログイン時に確認コードが不要になります。",
  "remove.due": "{time} までに再設定する必要があります。",
  "remove.dueOrBlocked": "{time} までに再設定しないと、ログインできなくなります。",
  "remove.required":
    "このアカウントでは必須のため、{app} の一部が使えなくなる可能性があります。先に別の方法を追加してください。",
  "remove.blocked":
    "このアカウントでは必須のため、ログインできなくなります。先に別の方法を追加してください。",
  "remove.submit": "削除する",
  "remove.keep": "削除しない",

  "codes.title": "リカバリー コードを保存",
  "codes.about":
    "スマートフォンを紛失しても、いずれかのコードでアカウントを復旧できます。スマートフォンとは別の安全な場所に保管し、誰にも教えないでください。コードは再表示されません。以前のコードは使えなくなります。",
  "codes.list": "リカバリー コード",
  "codes.heading": "{email} の {app} リカバリー コード",
  "codes.where": "スマートフォンを紛失した場合は、こちらでコードを 1 つ入力してください:",
  "codes.fileName": "リカバリーコード",
  "codes.copy": "コピー",
  "codes.notCopied": "ブラウザでコピーできませんでした。代わりにダウンロードしてください。",
  "codes.download": "ダウンロード",
  "codes.print": "印刷",
  "codes.saved": "コードを保存しました",
  "codes.done": "完了",
  "codes.leave": "リカバリー コードは再表示されません。保存せずに移動しますか？",
  "codes.later": "後で行う",
  "codes.replaceTitle": "新しいリカバリー コードを取得しますか？",
  "codes.replaceAbout": "現在のコードは使えなくなります。",
  "codes.replace": "新しいコードを取得",
  "codes.keep": "現在のコードを使う",

  "recover.about":
    "保存したリカバリー コードを 1 つ入力してください。お持ちでない場合は {support} に発行を依頼してください。",
  "recover.label": "リカバリー コード",
  "recover.warning":
    "すべての電話番号と認証アプリ、残りのコードがアカウントから削除され、すべてのデバイスでログアウトされます。通常のログイン方法は引き続き必要です。",
  "recover.submit": "削除して続行",
  "recover.off": "{support} にお問い合わせください。本人確認ができ次第、アカウントを復旧します。",
  "recover.worked": "コードを確認しました。いつもの方法でログインしてください。",
  "recover.passkeys":
    "パスキーは引き続き使えます。紛失したデバイスにあるパスキーは削除してください。",
  "recover.stepCode": "コード入力",
  "recover.stepSignIn": "ログイン",
  "recover.stepSetUp": "再設定",
  "recover.stepSave": "コード保存",

  "notMe.title": "心当たりがありませんか？",
  "notMe.noLink":
    "メールのリンクをもう一度開いてください。使用済みの場合は {support} にお問い合わせください。",
  "notMe.about":
    "{app} アカウントの変更についてお知らせしました。ご自身で変更も依頼もしていない場合は、ボタンを押してください。",
  "notMe.effect":
    "すべてのデバイスでログアウトし、リカバリー コードを無効にして、担当チームに通知します。",
  "notMe.submit": "心当たりがありません",
  "notMe.otherwise": "ご自身による変更の場合は、このページを閉じてください。",
  "notMe.doneTitle": "すべてのデバイスでログアウトしました",
  "notMe.done":
    "リカバリー コードを無効にし、担当チームに通知しました。次の 2 つを行ってください。",
  "notMe.password":
    "メールと、ログインに使用しているアカウントのパスワードを変更してください。{app} のパスワードがある場合は、それも変更してください。",
  "notMe.toPassword": "パスワードを変更",
  "notMe.contact":
    "{support} にお問い合わせください。この報告では変更は取り消されず、他人が追加した電話番号や認証アプリも削除されません。",
  "password.title": "パスワードの変更",
  "password.sent": "このアドレスのアカウントがある場合は、リンクを送信しました。",

  "error.other":
    "問題が発生しました。もう一度お試しいただくか、{support} に次のコードをお伝えください: {code}",
  "error.later": "処理できませんでした。しばらくしてからもう一度お試しください。",
  "error.network": "応答がありません。接続を確認して、もう一度お試しください。",
  "error.unknown":
    "応答がありません。もう一度お試しください。拒否された場合は、1 回目の操作が成功しています。",
  "error.wrongSignIn": "メールアドレスまたはパスワードが正しくありません。両方を確認してください。",
  "error.email": "メールアドレスを確認してください。",
  "error.disabled": "このアカウントは無効になっています。{support} にお問い合わせください。",
  "error.noAccount":
    "このアドレスの {app} アカウントはありません。登録時のアドレスを使用してください。",
  "error.strayAccount":
    "このアドレスの {app} アカウントはありませんでした。リンクにより空のアカウントが作成されましたが、削除できませんでした。{support} に削除を依頼してください。",
  "error.otherAccount": "別のアカウントです。現在ログインしているアカウントを使用してください。",
  "error.address": "このページのアドレスが正しくありません。届いたリンクを使用してください。",
  "error.notSetUp":
    "このページは正しく設定されていません。{host} からのログインが許可されていないことを {support} にお伝えください。",
  "error.switchedOff":
    "この方法は有効になっていません。別の方法を使うか、{support} にお問い合わせください。",
  "error.slowCheck": "時間内にログインを確認できませんでした。もう一度お試しください。",
  "error.overdue":
    "期限までに 2 段階認証が設定されなかったため、ログインできません。{support} に期限の延長を依頼してから、このページに戻ってください。",
  "error.signedOut": "セッションが終了しました。もう一度ログインしてください。",
  "error.confirmFirst": "先に本人確認を行ってください。",
  "error.tooMany": "試行回数が多すぎます。数分待ってから、もう一度お試しください。",
  "error.popupBlocked":
    "ログイン ウィンドウを開けませんでした。許可してから、もう一度お試しください。",
  "error.popupClosed": "ログイン ウィンドウが閉じられました。もう一度お試しください。",
  "error.usedLink":
    "このリンクは使用済みか、より新しいリンクがあります。新しいリンクを取得してください。",
  "error.noCode": "コードを入力してください。",
  "error.recoveryCodeHere":
    "回復用コードのようです。使用するには「スマートフォンを紛失した場合」を選択してください。",
  "error.wrongCode": "コードが正しくありません。確認して、もう一度お試しください。",
  "error.usedCode":
    "コードが正しくないか、使用済みです。次のコードが表示されるのを待って入力してください。",
  "error.expiredCode": "コードの有効期限が切れています。新しいコードを取得してください。",
  "error.expiredKey":
    "時間切れのため、新しいキーを表示しています。アプリの古い項目を削除して、もう一度スキャンしてください。",
  "error.spentKey":
    "誤ったコードが続いたため、新しいキーを表示しています。アプリの古い項目を削除し、スマートフォンの時刻を確認して、もう一度スキャンしてください。",
  "error.tooSlow": "時間切れです。ここからやり直してください。",
  "error.methodGone":
    "その電話番号またはアプリはアカウントから削除されています。ここからやり直してください。",
  "error.phone": "有効な携帯電話番号を、+ と国番号から入力してください。",
  "error.added": "すでに追加されています。",
  "error.full": "これ以上追加できません。先に 1 つ削除してください。",
  "error.unverified": "先にメールアドレスの確認を完了してください。",
  "error.firstStep": "パスワードまたは別のアカウントでログインして、もう一度お試しください。",
  "error.smsOff":
    "SMS は有効になっていません。認証アプリを使うか、{support} にお問い合わせください。",
  "error.smsCountry":
    "この番号の国には SMS を送信できません。認証アプリを使うか、{support} に許可を依頼してください。",
  "error.smsRefused":
    "この番号に SMS を送信できませんでした。数分待つか、別の方法を使ってください。解決しない場合は {support} にお問い合わせください。",
  "error.smsQuota": "SMS の送信回数が多すぎます。数分待つか、別の方法を使ってください。",
  "error.robotCheck":
    "ロボットではないことを確認できませんでした。もう一度お試しください。解決しない場合は {support} にお問い合わせください。",
  "error.recovery":
    "メールアドレスとコードが一致しません。両方を確認するか、{support} に新しいコードを依頼してください。",
  "error.recoveryRetried":
    "前回の操作が成功し、コードが使用済みになった可能性があります。戻ってログインしてください。コードを求められない場合は、2 段階認証を設定し直してください。",
  "error.oneCode": "コードは 1 つだけ入力してください。",
  "error.disputeLink":
    "このリンクは使用済みか、有効期限が切れています。ご心配な場合は、パスワードを変更して {support} にお問い合わせください。",

  "refusal.administrator": "管理者",
  "refusal.overdue":
    "このアカウントは {time} までに 2 段階認証を設定する必要がありました。{support} に期限の延長を依頼してください。",
  "refusal.overdueNow":
    "このアカウントは 2 段階認証の設定期限を過ぎています。{support} に期限の延長を依頼してください。",
  "refusal.help": "ヘルプ: {url}",
  "refusal.unchecked": "現在ログインを確認できません。数分後にもう一度お試しください。",

  "mail.changedSubject": "{app} アカウントの 2 段階認証が変更されました",
  "mail.lastChanceSubject": "要対応: {app} の 2 段階認証を設定してください",
  "mail.exemptSubject": "{app} に再びログインできるようになりました",
  "mail.codeIssuedSubject": "{app} アカウントのリカバリー コードが発行されました",
  "mail.changed": "{time} に {app} アカウントの 2 段階認証が変更されました。",
  "mail.changedByAdmin": "{time} に、管理者が {app} アカウントの 2 段階認証を変更しました。",
  "mail.undoneSubject": "{app} アカウントへの変更が取り消されました",
  "mail.undone": "{time} に、管理者が {app} アカウントの 2 段階認証への変更を取り消しました。",
  "mail.closedSubject": "{app} アカウントに関するご報告を調査しました",
  "mail.closed":
    "{app} アカウントへの変更に心当たりがないとのご報告について、管理者が調査し、{time} に対応を完了しました。",
  "mail.closedDoubt": "まだ不審な点がある場合は、すぐに {support} にお問い合わせください。",
  "mail.phone": "電話番号 {number}",
  "mail.app": "認証アプリ",
  "mail.other": "2 つ目の認証方法",
  "mail.added": "追加: {method}",
  "mail.putBack": "復元: {method}",
  "mail.removed": "削除: {method}",
  "mail.details": "2 つ目の認証方法の詳細が変更されました。",
  "mail.noneLeft": "2 段階認証は無効になりました。リカバリー コードも使えなくなりました。",
  "mail.codesNew": "新しいリカバリー コードが生成されました。以前のコードは使えません。",
  "mail.codeIssued":
    "リカバリー コードが発行されました。{time} まで、このコードで電話番号と認証アプリを削除できます。",
  "mail.codeUsed": "リカバリー コードが使用されました。",
  "mail.codesGone": "リカバリー コードは使えなくなりました。",
  "mail.exempt": "{time} まで、2 段階認証なしで再びログインできます。",
  "mail.lastChance":
    "設定期限を過ぎていますが、2 段階認証が未設定のままログインがありました。{time} までは未設定でもログインできます。",
  "mail.passkeysRemoved": "パスキーが削除されました。",
  "mail.signedOut": "すべてのデバイスでログアウトされました。",
  "mail.codeByPhone":
    "コードは電話または対面でお伝えし、メールでは送りません。誰にも教えないでください。こちらで入力してください:",
  "mail.codeInApp":
    "コードは電話または対面でお伝えし、メールでは送りません。誰にも教えないでください。{app} で入力してください。",
  "mail.getCodes": "新しいリカバリー コードを取得してください:",
  "mail.nothingToDo": "心当たりがある場合、操作は必要ありません。設定の確認:",
  "mail.check": "アカウントの電話番号と認証アプリがすべてご自身のものか確認してください:",
  "mail.setUp": "2 段階認証を設定してください:",
  "mail.setUpBy": "{time} までに 2 段階認証を設定してください:",
  "mail.setUpOrBlocked":
    "{time} までに 2 段階認証を設定してください。設定しないとログインできなくなります:",
  "mail.blocked":
    "2 段階認証なしではログインできません。{support} に設定期限の延長を依頼してください。",
  "mail.inApp": "{app} にログインして、アカウント設定を開いてください。",
  "mail.doubt": "この操作に心当たりがない場合は、すぐに {support} にお問い合わせください。",
  "mail.doubtLink":
    "この操作に心当たりがない場合は、こちらからご報告のうえ、すぐに {support} にお問い合わせください。リンクは 1 回のみ使用でき、有効期間は {duration}間です:",
  "mail.reminderSubject": "{time} までに {app} の 2 段階認証を設定してください",
  "mail.reminder": "{app} アカウントでは、{time} までに 2 段階認証の設定が必要です。",
  "mail.reminderOrBlocked":
    "{app} アカウントでは、{time} までに 2 段階認証の設定が必要です。期限を過ぎると、設定なしではログインできません。",
  "mail.verifyFirst":
    "まずメールアドレスを確認してください。確認が済むまで 2 段階認証は設定できません。",
  "mail.setItUp": "設定してください:",
  "mail.neverAsk":
    "パスワードやコードは誰にも教えないでください。メールでお尋ねすることはありません。お困りの場合は {support} にお問い合わせください。",
};
