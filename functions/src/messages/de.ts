// German. Model-written, and not reviewed by a speaker.
import type { Catalogue } from "./catalogue.js";

export const de: Catalogue = {
  support: "den Support von {app}",
  "method.app": "Authenticator-App",
  "method.named": "{method} ({name})",

  "page.title": "{title} · {app}",
  "page.needsScript": "Diese Seite benötigt JavaScript.",
  "page.help": "Brauchen Sie Hilfe? Wenden Sie sich an {support}.",
  "page.language": "Sprache",
  "page.continue": "Weiter zu {app}",
  "page.signInAgain": "{app} bittet Sie eventuell, sich noch einmal anzumelden.",
  "page.loading": "Wird geladen…",
  "page.retry": "Erneut versuchen",
  "page.back": "Zurück",
  "page.close": "Schließen",
  "page.email": "E-Mail-Adresse",
  "page.copied": "Kopiert.",
  "page.sendLink": "Link senden",
  "page.toSignIn": "Zurück zur Anmeldung",

  "signIn.title": "Anmelden",
  "signIn.about": "Um die Bestätigung in zwei Schritten einzurichten oder zu ändern.",
  "signIn.password": "Passwort",
  "signIn.submit": "Anmelden",
  "signIn.forgot": "Passwort vergessen?",
  "signIn.provider": "Weiter mit {provider}",
  "signIn.inBrowser":
    "Wenn sich kein Anmeldefenster öffnet, öffnen Sie diese Seite in Ihrem Browser.",
  "signIn.copyAddress": "Adresse dieser Seite kopieren",
  "signIn.byLink": "Anmeldelink per E-Mail senden",
  "signIn.linkSent":
    "Wir haben einen Link an {email} gesendet. Öffnen Sie den neuesten auf einem beliebigen Gerät und fahren Sie dort fort.",
  "signIn.linkWarning":
    "Wenn Sie ein Passwort haben, Ihre E-Mail-Adresse aber nie bestätigt haben, wird das Passwort bei der Anmeldung per Link gelöscht.",
  "signIn.linkEmail": "Geben Sie die Adresse ein, an die dieser Link gesendet wurde.",
  "signIn.otherWay": "Anders anmelden",
  "again.title": "Bestätigen Sie Ihre Identität",
  "again.about": "Für diese Änderung müssen Sie sich erneut anmelden.",
  "again.byLink":
    "Ihre Änderung wurde nicht ausgeführt. Wiederholen Sie sie auf der Seite, die der Link öffnet, und schließen Sie diese hier.",
  "again.submit": "Bestätigen",
  "stepUp.needed": "Dafür benötigen Sie die Bestätigung in zwei Schritten.",
  "stepUp.denied":
    "Das wurde nicht erlaubt. Eine erneute Anmeldung kann helfen, oder Ihrem Konto fehlt der Zugriff.",
  "stepUp.deniedWithoutFactor":
    "Das wurde nicht erlaubt. Die Bestätigung in zwei Schritten kann helfen, oder Ihrem Konto fehlt der Zugriff.",
  "stepUp.setUp": "Bestätigung in zwei Schritten einrichten",
  "stepUp.signInThere":
    "Sie melden sich zum Einrichten noch einmal an, und erneut bei der Rückkehr zu {app}.",
  "stepUp.already": "Bereits eingerichtet oder mehr Zeit erhalten?",
  "stepUp.again": "Erneut anmelden",
  "stepUp.tooNew":
    "Zu Ihrer Sicherheit gilt eine neu hinzugefügte Bestätigungsmethode dafür noch nicht. Möglich ist das ab {time}.",

  "code.choose": "Was haben Sie gerade zur Hand?",
  "code.sentTo": "Wir haben einen Code an {method} gesendet. Geben Sie ihn an niemanden weiter.",
  "code.from": "Geben Sie den Code aus Ihrer {method} ein.",
  "code.label": "Code",
  "code.submit": "Bestätigen",
  "code.send": "Code per SMS senden",
  "code.sending": "Code wird gesendet …",
  "code.resend": "Neuen Code senden",
  "code.pause": "Gesendet. Sie können {when} einen weiteren anfordern.",
  "code.lost": "Smartphone verloren?",
  "code.restart": "Neu beginnen",
  "emulator.code": "Der Code des Emulators lautet {code}.",
  "emulator.noApp":
    "Der Firebase-Emulator unterstützt keine Authenticator-Apps. Fügen Sie stattdessen ein Telefon hinzu.",

  "home.title": "Bestätigung in zwei Schritten",
  "home.on":
    "Die Bestätigung in zwei Schritten ist aktiviert. Bei der Anmeldung fragen wir zusätzlich nach einem Code.",
  "home.off":
    "Die Bestätigung in zwei Schritten ist deaktiviert. Aktivieren Sie sie, um Ihr Konto zu schützen.",
  "home.federated": "Die Anmeldung Ihrer Organisation prüft das bereits. Sie müssen nichts tun.",
  "home.due": "Richten Sie sie bis {time} ein.",
  "home.dueOrBlocked":
    "Richten Sie sie bis {time} ein. Danach können Sie sich ohne sie nicht mehr anmelden.",
  "home.overdue":
    "Die Frist ist abgelaufen. Richten Sie sie jetzt ein. Wenn das nicht geht, wenden Sie sich an {support}.",
  "home.overdueAndBlocked":
    "Die Frist ist abgelaufen. Richten Sie sie jetzt ein, sonst können Sie sich nicht wieder anmelden. Wenn das nicht geht, wenden Sie sich an {support}.",
  "home.ineligible":
    "Für Ihr Konto ist sie nicht verfügbar, weil es keine E-Mail-Adresse hat oder die Anmeldung nur per Telefon erfolgt. Um das zu ändern, wenden Sie sich an {support}.",
  "home.unavailable": "Sie lässt sich hier noch nicht einrichten. Wenden Sie sich an {support}.",
  "home.addedApp": "Ihre Authenticator-App wurde hinzugefügt.",
  "home.addedPhone": "Ihr Telefon wurde hinzugefügt.",
  "home.codesKept":
    "Ihre Wiederherstellungscodes sind unverändert. Wenn Sie sie nicht gespeichert haben, erstellen Sie unten neue.",
  "home.codesNotSaved":
    "Sie haben keine neuen Wiederherstellungscodes gespeichert, und frühere gelten möglicherweise nicht mehr. Erstellen Sie unten neue.",
  "home.appHint": "Am sichersten, funktioniert auch ohne Empfang",
  "home.phoneHint": "Wir senden Ihnen Codes per SMS",
  "home.getCodes": "Wiederherstellungscodes erstellen",
  "home.getCodesHint":
    "Sie haben noch keine. Damit kommen Sie in Ihr Konto, wenn Sie Ihr Smartphone verlieren",
  "home.newCodes": "Neue Wiederherstellungscodes erstellen",
  "home.newCodesHint": "Falls Sie die gespeicherten Codes verloren haben",
  "home.remove": "Entfernen",
  "home.removeNamed": "{method} entfernen",
  "home.signOut": "Abmelden",

  "verify.first": "Bestätigen Sie zuerst Ihre E-Mail-Adresse: {email}",
  "verify.sent": "Öffnen Sie den Link, den wir an {email} gesendet haben.",
  "verify.notYet":
    "Die Adresse ist noch nicht bestätigt. Öffnen Sie den Link, den wir an {email} gesendet haben.",
  "verify.opened": "Ich habe ihn geöffnet",
  "verify.resend": "Erneut senden",

  "app.title": "Authenticator-App hinzufügen",
  "app.scan": "Scannen Sie diesen Code mit einer App wie Google Authenticator oder 1Password.",
  "app.qr": "QR-Code für Ihre Authenticator-App",
  "app.open": "Authenticator-App öffnen",
  "app.key":
    "Auf diesem Smartphone? Nutzen Sie den Link unten oder geben Sie diesen Schlüssel ein:",
  "app.enter": "Geben Sie dann den Code ein, den die App anzeigt.",
  "phone.title": "Telefon hinzufügen",
  "phone.label": "Mobilnummer",
  "phone.hint": "Mit + und Ländervorwahl, zum Beispiel {example}.",
  "phone.hintAtHome":
    "Standardland: {country}. Beginnen Sie Nummern aus anderen Ländern mit + und der Ländervorwahl.",

  "remove.title": "Wirklich entfernen?",
  "remove.about":
    "Mit {method} können Sie Ihre Identität dann nicht mehr bestätigen. Eventuell müssen Sie sich erneut anmelden.",
  "remove.last":
    "Das ist Ihre letzte Methode. Die Bestätigung in zwei Schritten wird damit deaktiviert.",
  "remove.open": "Sie melden sich dann ohne Bestätigungscode an.",
  "remove.due": "Sie müssen sie bis {time} wieder einrichten.",
  "remove.dueOrBlocked":
    "Sie müssen sie bis {time} wieder einrichten, sonst können Sie sich nicht mehr anmelden.",
  "remove.required":
    "Ihr Konto benötigt sie. Teile von {app} funktionieren sonst eventuell nicht mehr. Fügen Sie zuerst eine andere Methode hinzu.",
  "remove.blocked":
    "Sie können sich dann nicht mehr anmelden, weil Ihr Konto sie benötigt. Fügen Sie zuerst eine andere Methode hinzu.",
  "remove.submit": "Entfernen",
  "remove.keep": "Behalten",

  "codes.title": "Speichern Sie Ihre Wiederherstellungscodes",
  "codes.about":
    "Wenn Sie Ihr Smartphone verlieren, kommen Sie mit einem dieser Codes wieder in Ihr Konto. Bewahren Sie sie sicher und getrennt vom Smartphone auf. Geben Sie sie niemals weiter. Sie werden nicht noch einmal angezeigt, und frühere Codes gelten nicht mehr.",
  "codes.list": "Wiederherstellungscodes",
  "codes.heading": "{app}: Wiederherstellungscodes für {email}",
  "codes.where": "Wenn Sie Ihr Smartphone verlieren, geben Sie hier einen Code ein:",
  "codes.fileName": "Wiederherstellungscodes",
  "codes.copy": "Kopieren",
  "codes.notCopied":
    "Ihr Browser konnte die Codes nicht kopieren. Laden Sie sie stattdessen herunter.",
  "codes.download": "Herunterladen",
  "codes.print": "Drucken",
  "codes.saved": "Ich habe meine Codes gespeichert",
  "codes.done": "Fertig",
  "codes.leave":
    "Ihre Wiederherstellungscodes werden nicht noch einmal angezeigt. Trotzdem verlassen?",
  "codes.later": "Später erledigen",
  "codes.replaceTitle": "Neue Wiederherstellungscodes erstellen?",
  "codes.replaceAbout": "Ihre bisherigen Codes werden damit ungültig.",
  "codes.replace": "Neue Codes erstellen",
  "codes.keep": "Meine Codes behalten",

  "recover.about":
    "Geben Sie einen Ihrer gespeicherten Wiederherstellungscodes ein. Wenn Sie keinen haben, bitten Sie {support} um einen.",
  "recover.label": "Wiederherstellungscode",
  "recover.warning":
    "Damit werden alle Telefone und Authenticator-Apps sowie Ihre übrigen Codes aus Ihrem Konto entfernt. Sie werden überall abgemeldet. Ihre übliche Anmeldemethode benötigen Sie weiterhin.",
  "recover.submit": "Entfernen und fortfahren",
  "recover.off":
    "Wenden Sie sich an {support}. Sobald Ihre Identität feststeht, erhalten Sie wieder Zugang.",
  "recover.worked": "Ihr Code war richtig. Melden Sie sich jetzt wie gewohnt an.",
  "recover.passkeys":
    "Ihre Passkeys funktionieren weiterhin. Wenn einer auf einem verlorenen Gerät war, entfernen Sie ihn.",
  "recover.stepCode": "Code eingeben",
  "recover.stepSignIn": "Anmelden",
  "recover.stepSetUp": "Neu einrichten",
  "recover.stepSave": "Codes speichern",

  "notMe.title": "Waren Sie das nicht?",
  "notMe.noLink":
    "Öffnen Sie den Link in der E-Mail noch einmal. Wenn er bereits verwendet wurde, wenden Sie sich an {support}.",
  "notMe.about":
    "Wir haben Sie über eine Änderung an Ihrem Konto bei {app} informiert. Wenn Sie sie weder vorgenommen noch veranlasst haben, drücken Sie die Schaltfläche.",
  "notMe.effect":
    "Wir melden Sie auf allen Geräten ab, machen Ihre Wiederherstellungscodes ungültig und benachrichtigen unser Team.",
  "notMe.submit": "Das war ich nicht",
  "notMe.otherwise": "Wenn Sie es waren, schließen Sie einfach diese Seite.",
  "notMe.doneTitle": "Sie sind überall abgemeldet",
  "notMe.done":
    "Ihre Wiederherstellungscodes gelten nicht mehr, und unser Team wurde benachrichtigt. Zwei Dinge müssen Sie noch tun.",
  "notMe.password":
    "Ändern Sie die Passwörter Ihres E-Mail-Postfachs und aller Konten, mit denen Sie sich anmelden. Wenn Sie ein Passwort für {app} haben, ändern Sie auch dieses.",
  "notMe.toPassword": "Mein Passwort ändern",
  "notMe.contact":
    "Wenden Sie sich an {support}. Ihre Meldung hat die Änderung nicht rückgängig gemacht und keine Telefone oder Authenticator-Apps entfernt, die jemand anderes hinzugefügt hat.",
  "password.title": "Passwort ändern",
  "password.sent":
    "Falls es ein Konto mit dieser Adresse gibt, haben wir einen Link dorthin gesendet.",

  "error.other":
    "Etwas ist schiefgelaufen. Versuchen Sie es erneut oder wenden Sie sich mit diesem Code an {support}: {code}",
  "error.later": "Das hat nicht geklappt. Versuchen Sie es gleich noch einmal.",
  "error.network": "Es kam keine Antwort. Prüfen Sie Ihre Verbindung und versuchen Sie es erneut.",
  "error.unknown":
    "Es kam keine Antwort. Versuchen Sie es erneut: Wird das abgelehnt, war der erste Versuch erfolgreich.",
  "error.wrongSignIn": "E-Mail-Adresse oder Passwort ist falsch. Prüfen Sie beides.",
  "error.email": "Prüfen Sie die E-Mail-Adresse.",
  "error.disabled": "Dieses Konto ist deaktiviert. Wenden Sie sich an {support}.",
  "error.noAccount":
    "Bei {app} gibt es kein Konto mit dieser Adresse. Verwenden Sie die Adresse, mit der Sie sich registriert haben.",
  "error.strayAccount":
    "Mit dieser Adresse gab es kein Konto bei {app}. Der Link hat ein leeres Konto erstellt, das wir nicht entfernen konnten. Bitten Sie {support}, es zu löschen.",
  "error.otherAccount":
    "Das ist ein anderes Konto. Verwenden Sie das Konto, mit dem Sie angemeldet sind.",
  "error.address":
    "Die Adresse dieser Seite stimmt nicht. Verwenden Sie den Link, den Sie erhalten haben.",
  "error.notSetUp":
    "Diese Seite ist nicht richtig eingerichtet. Informieren Sie {support}, dass die Anmeldung über {host} nicht erlaubt ist.",
  "error.switchedOff":
    "Das ist hier nicht aktiviert. Nutzen Sie eine andere Methode oder wenden Sie sich an {support}.",
  "error.slowCheck":
    "Ihre Anmeldung konnte nicht rechtzeitig geprüft werden. Versuchen Sie es erneut.",
  "error.overdue":
    "Sie können sich nicht anmelden, weil die Bestätigung in zwei Schritten nicht rechtzeitig eingerichtet wurde. Bitten Sie {support} um mehr Zeit und kommen Sie dann hierher zurück.",
  "error.signedOut": "Ihre Sitzung ist beendet. Melden Sie sich erneut an.",
  "error.confirmFirst": "Bestätigen Sie zuerst Ihre Identität.",
  "error.tooMany":
    "Es gab zu viele Versuche. Warten Sie einige Minuten und versuchen Sie es erneut.",
  "error.popupBlocked":
    "Das Anmeldefenster ließ sich nicht öffnen. Erlauben Sie es und versuchen Sie es erneut.",
  "error.popupClosed": "Das Anmeldefenster wurde geschlossen. Versuchen Sie es erneut.",
  "error.usedLink":
    "Dieser Link wurde bereits verwendet, oder es gibt einen neueren. Fordern Sie einen neuen Link an.",
  "error.noCode": "Geben Sie den Code ein.",
  "error.recoveryCodeHere":
    "Das sieht wie ein Wiederherstellungscode aus. Wählen Sie „Smartphone verloren?“, um ihn zu verwenden.",
  "error.wrongCode": "Der Code ist falsch. Prüfen Sie ihn und versuchen Sie es erneut.",
  "error.usedCode":
    "Der Code ist falsch oder wurde bereits verwendet. Warten Sie auf den nächsten Code und geben Sie diesen ein.",
  "error.expiredCode": "Der Code ist abgelaufen. Fordern Sie einen neuen an.",
  "error.expiredKey":
    "Das hat zu lange gedauert. Hier ist ein neuer Schlüssel. Löschen Sie den alten Eintrag in Ihrer App und scannen Sie erneut.",
  "error.spentKey":
    "Es gab zu viele falsche Codes. Hier ist ein neuer Schlüssel. Löschen Sie den alten Eintrag in Ihrer App, prüfen Sie die Uhrzeit Ihres Smartphones und scannen Sie erneut.",
  "error.tooSlow": "Das hat zu lange gedauert. Beginnen Sie hier von vorn.",
  "error.methodGone":
    "Dieses Telefon oder diese App wurde aus Ihrem Konto entfernt. Beginnen Sie hier von vorn.",
  "error.phone": "Geben Sie eine gültige Mobilnummer ein, mit + und Ihrer Ländervorwahl am Anfang.",
  "error.added": "Das haben Sie bereits hinzugefügt.",
  "error.full": "Sie können keine weiteren hinzufügen. Entfernen Sie zuerst eine Methode.",
  "error.unverified": "Bestätigen Sie zuerst Ihre E-Mail-Adresse.",
  "error.firstStep":
    "Melden Sie sich mit Ihrem Passwort oder einem anderen Konto an und versuchen Sie es erneut.",
  "error.smsOff":
    "SMS sind hier deaktiviert. Verwenden Sie eine Authenticator-App oder wenden Sie sich an {support}.",
  "error.smsCountry":
    "In das Land dieser Nummer können keine SMS gesendet werden. Verwenden Sie eine Authenticator-App oder bitten Sie {support}, es freizugeben.",
  "error.smsRefused":
    "An diese Nummer konnte keine SMS gesendet werden. Warten Sie einige Minuten oder nutzen Sie eine andere Methode. Wenn es dabei bleibt, wenden Sie sich an {support}.",
  "error.smsQuota":
    "Es wurden zu viele SMS gesendet. Warten Sie einige Minuten oder nutzen Sie eine andere Methode.",
  "error.robotCheck":
    "Die Prüfung, dass Sie kein Roboter sind, ist fehlgeschlagen. Versuchen Sie es erneut. Wenn es dabei bleibt, wenden Sie sich an {support}.",
  "error.recovery":
    "E-Mail-Adresse und Code passen nicht zusammen. Prüfen Sie beides oder bitten Sie {support} um einen neuen Code.",
  "error.recoveryRetried":
    "Ihr früherer Versuch war vielleicht erfolgreich und hat den Code verbraucht. Gehen Sie zurück und melden Sie sich an. Wird kein Code verlangt, richten Sie die Bestätigung in zwei Schritten neu ein.",
  "error.oneCode": "Geben Sie nur einen Code ein.",
  "error.disputeLink":
    "Dieser Link wurde bereits verwendet oder ist abgelaufen. Wenn Sie besorgt sind, ändern Sie Ihr Passwort und wenden Sie sich an {support}.",

  "refusal.administrator": "Ihren Administrator",
  "refusal.overdue":
    "Für Ihr Konto musste bis {time} die Bestätigung in zwei Schritten eingerichtet sein. Bitten Sie {support} um mehr Zeit dafür.",
  "refusal.overdueNow":
    "Für Ihr Konto müsste die Bestätigung in zwei Schritten bereits eingerichtet sein. Bitten Sie {support} um mehr Zeit dafür.",
  "refusal.help": "Hilfe finden Sie unter {url}",
  "refusal.unchecked":
    "Ihre Anmeldung konnte gerade nicht geprüft werden. Versuchen Sie es in einigen Minuten erneut.",

  "mail.changedSubject": "Die Bestätigung in zwei Schritten für Ihr Konto bei {app} wurde geändert",
  "mail.lastChanceSubject": "Handlungsbedarf: Bestätigung in zwei Schritten für {app} einrichten",
  "mail.exemptSubject": "Sie können sich wieder bei {app} anmelden",
  "mail.codeIssuedSubject": "Für Ihr Konto bei {app} wurde ein Wiederherstellungscode ausgestellt",
  "mail.changed":
    "Die Bestätigung in zwei Schritten für Ihr Konto bei {app} wurde am {time} geändert.",
  "mail.changedByAdmin":
    "Die Bestätigung in zwei Schritten für Ihr Konto bei {app} wurde am {time} von einem Administrator geändert.",
  "mail.undoneSubject": "Eine Änderung an Ihrem Konto bei {app} wurde rückgängig gemacht",
  "mail.undone":
    "Ein Administrator hat am {time} eine Änderung an der Bestätigung in zwei Schritten für Ihr Konto bei {app} rückgängig gemacht.",
  "mail.closedSubject": "Wir haben Ihre Meldung zu Ihrem Konto bei {app} geprüft",
  "mail.closed":
    "Sie haben uns gemeldet, dass eine Änderung an Ihrem Konto bei {app} nicht von Ihnen stammt. Ein Administrator hat das geprüft und den Fall am {time} abgeschlossen.",
  "mail.closedDoubt":
    "Wenn Ihnen weiterhin etwas verdächtig vorkommt, wenden Sie sich sofort an {support}.",
  "mail.phone": "Telefon {number}",
  "mail.app": "Authenticator-App",
  "mail.other": "ein zweiter Schritt",
  "mail.added": "Hinzugefügt: {method}",
  "mail.putBack": "Wiederhergestellt: {method}",
  "mail.removed": "Entfernt: {method}",
  "mail.details": "Die Angaben zu Ihrem zweiten Schritt wurden geändert.",
  "mail.noneLeft":
    "Die Bestätigung in zwei Schritten ist jetzt deaktiviert, und vorhandene Wiederherstellungscodes sind ungültig.",
  "mail.codesNew": "Neue Wiederherstellungscodes wurden erstellt. Frühere gelten nicht mehr.",
  "mail.codeIssued":
    "Ein Wiederherstellungscode wurde ausgestellt. Bis {time} lassen sich damit Ihre Telefone und Authenticator-Apps entfernen.",
  "mail.codeUsed": "Ein Wiederherstellungscode wurde verwendet.",
  "mail.codesGone": "Ihre Wiederherstellungscodes gelten nicht mehr.",
  "mail.exempt": "Sie können sich bis {time} wieder ohne Bestätigung in zwei Schritten anmelden.",
  "mail.lastChance":
    "Es gab eine Anmeldung in Ihrem Konto ohne die überfällige Bestätigung in zwei Schritten. Das ist noch bis {time} möglich.",
  "mail.passkeysRemoved": "Ihre Passkeys wurden entfernt.",
  "mail.signedOut": "Sie wurden auf allen Geräten abgemeldet.",
  "mail.codeByPhone":
    "Sie erhalten den Code telefonisch oder persönlich, niemals per E-Mail. Geben Sie ihn an niemanden weiter. Geben Sie ihn hier ein:",
  "mail.codeInApp":
    "Sie erhalten den Code telefonisch oder persönlich, niemals per E-Mail. Geben Sie ihn an niemanden weiter. Geben Sie ihn in {app} ein.",
  "mail.getCodes": "Erstellen Sie neue Wiederherstellungscodes:",
  "mail.nothingToDo": "Wenn Sie das erwartet haben, müssen Sie nichts tun. Zu Ihren Einstellungen:",
  "mail.check": "Prüfen Sie, ob alle Telefone und Authenticator-Apps in Ihrem Konto Ihnen gehören:",
  "mail.setUp": "Richten Sie die Bestätigung in zwei Schritten ein:",
  "mail.setUpBy": "Richten Sie die Bestätigung in zwei Schritten bis {time} ein:",
  "mail.setUpOrBlocked":
    "Richten Sie die Bestätigung in zwei Schritten bis {time} ein, sonst können Sie sich nicht mehr anmelden:",
  "mail.blocked":
    "Ohne Bestätigung in zwei Schritten können Sie sich nicht anmelden. Bitten Sie {support} um Zeit für die Einrichtung.",
  "mail.inApp": "Melden Sie sich bei {app} an und öffnen Sie Ihre Kontoeinstellungen.",
  "mail.doubt":
    "Wenn Sie das weder getan noch veranlasst haben, wenden Sie sich sofort an {support}.",
  "mail.doubtLink":
    "Wenn Sie das weder getan noch veranlasst haben, melden Sie es uns hier und wenden Sie sich sofort an {support}. Der Link funktioniert einmal und ist {duration} gültig:",
  "mail.reminderSubject": "Richten Sie die Bestätigung in zwei Schritten für {app} bis {time} ein",
  "mail.reminder": "Ihr Konto bei {app} benötigt bis {time} die Bestätigung in zwei Schritten.",
  "mail.reminderOrBlocked":
    "Ihr Konto bei {app} benötigt bis {time} die Bestätigung in zwei Schritten. Danach können Sie sich ohne sie nicht mehr anmelden.",
  "mail.verifyFirst":
    "Bestätigen Sie zuerst Ihre E-Mail-Adresse. Vorher lässt sich die Bestätigung in zwei Schritten nicht einrichten.",
  "mail.setItUp": "Jetzt einrichten:",
  "mail.neverAsk":
    "Geben Sie Ihr Passwort und Ihre Codes niemals weiter. Wir fragen Sie nie per E-Mail danach. Hilfe erhalten Sie über {support}.",
};
