// French. Model-written, and not reviewed by a speaker.
import type { Catalogue } from "./catalogue.js";

export const fr: Catalogue = {
  support: "l’assistance {app}",
  "method.app": "Application d’authentification",
  "method.named": "{method} ({name})",

  "page.title": "{title} · {app}",
  "page.needsScript": "Cette page nécessite JavaScript.",
  "page.help": "Besoin d’aide ? Contactez {support}.",
  "page.language": "Langue",
  "page.continue": "Continuer vers {app}",
  "page.signInAgain": "{app} peut vous demander de vous reconnecter.",
  "page.loading": "Chargement…",
  "page.retry": "Réessayer",
  "page.back": "Retour",
  "page.close": "Fermer",
  "page.email": "Adresse e-mail",
  "page.copied": "Copié.",
  "page.sendLink": "M’envoyer un lien",
  "page.toSignIn": "Retour à la connexion",

  "signIn.title": "Connexion",
  "signIn.about": "Pour configurer ou modifier la validation en deux étapes.",
  "signIn.password": "Mot de passe",
  "signIn.submit": "Se connecter",
  "signIn.forgot": "Mot de passe oublié ?",
  "signIn.provider": "Continuer avec {provider}",
  "signIn.inBrowser":
    "Si aucune fenêtre de connexion ne s’ouvre, ouvrez cette page dans votre navigateur.",
  "signIn.copyAddress": "Copier l’adresse de cette page",
  "signIn.byLink": "M’envoyer un lien de connexion par e-mail",
  "signIn.linkSent":
    "Nous avons envoyé un lien à {email}. Ouvrez le plus récent, sur n’importe quel appareil, et continuez sur cet appareil.",
  "signIn.linkWarning":
    "Si vous avez un mot de passe mais n’avez jamais validé votre adresse e-mail, la connexion par lien supprime ce mot de passe.",
  "signIn.linkEmail": "Saisissez l’adresse à laquelle ce lien a été envoyé.",
  "signIn.otherWay": "Se connecter autrement",
  "again.title": "Confirmez votre identité",
  "again.about": "Cette modification nécessite une connexion récente.",
  "again.byLink":
    "Votre modification n’a pas été effectuée. Refaites-la sur la page qu’ouvre le lien, et fermez celle-ci.",
  "again.submit": "Confirmer",
  "stepUp.needed": "La validation en deux étapes est nécessaire pour effectuer cette action.",
  "stepUp.denied":
    "Cette action a été refusée. Vous reconnecter peut aider, à moins que votre compte n’y ait pas accès.",
  "stepUp.deniedWithoutFactor":
    "Cette action a été refusée. La validation en deux étapes peut aider, à moins que votre compte n’y ait pas accès.",
  "stepUp.setUp": "Configurer la validation en deux étapes",
  "stepUp.signInThere":
    "Vous vous reconnecterez pour la configurer, puis à votre retour sur {app}.",
  "stepUp.already": "Vous l’avez déjà configurée, ou vous avez obtenu un délai ?",
  "stepUp.again": "Se reconnecter",
  "stepUp.tooNew":
    "Pour votre sécurité, une méthode de validation récemment ajoutée ne le permet pas encore. Ce sera possible à partir du {time}.",

  "code.choose": "Qu’avez-vous sous la main ?",
  "code.sentTo": "Nous avons envoyé un code au {method}. Ne le communiquez à personne.",
  "code.from": "Saisissez le code de votre {method}.",
  "code.label": "Code",
  "code.submit": "Valider",
  "code.send": "M’envoyer un code par SMS",
  "code.sending": "Envoi d’un code…",
  "code.resend": "Envoyer un nouveau code",
  "code.pause": "Envoyé. Vous pourrez en demander un autre {when}.",
  "code.lost": "Téléphone perdu ?",
  "code.restart": "Recommencer",
  "emulator.code": "Le code de l’émulateur est {code}.",
  "emulator.noApp":
    "L’émulateur Firebase ne gère pas les applications d’authentification. Ajoutez plutôt un téléphone.",

  "home.title": "Validation en deux étapes",
  "home.on":
    "La validation en deux étapes est activée. À la connexion, nous vous demandons aussi un code.",
  "home.off": "La validation en deux étapes est désactivée. Activez-la pour protéger votre compte.",
  "home.federated":
    "La connexion de votre organisation s’en charge déjà. Vous n’avez rien à faire.",
  "home.due": "Configurez-la avant le {time}.",
  "home.dueOrBlocked":
    "Configurez-la avant le {time}. Ensuite, vous ne pourrez plus vous connecter sans elle.",
  "home.overdue":
    "Le délai est dépassé. Configurez-la maintenant. Si c’est impossible, contactez {support}.",
  "home.overdueAndBlocked":
    "Le délai est dépassé. Configurez-la maintenant, sinon vous ne pourrez plus vous connecter. Si c’est impossible, contactez {support}.",
  "home.ineligible":
    "Votre compte ne peut pas l’utiliser, car il n’a pas d’adresse e-mail ou se connecte uniquement par téléphone. Pour changer cela, contactez {support}.",
  "home.unavailable": "Elle ne peut pas encore être configurée ici. Contactez {support}.",
  "home.addedApp": "Votre application d’authentification a été ajoutée.",
  "home.addedPhone": "Votre téléphone a été ajouté.",
  "home.codesKept":
    "Vos codes de récupération n’ont pas changé. Si vous ne les avez pas enregistrés, obtenez-en de nouveaux ci-dessous.",
  "home.codesNotSaved":
    "Vous n’avez pas fini d’enregistrer vos nouveaux codes de récupération, et les anciens ne fonctionnent peut-être plus. Obtenez-en de nouveaux ci-dessous.",
  "home.appHint": "Le plus sûr, et fonctionne sans réseau",
  "home.phoneHint": "Nous vous envoyons des codes par SMS",
  "home.getCodes": "Obtenir des codes de récupération",
  "home.getCodesHint": "Vous n’en avez pas. Ils vous donnent accès si vous perdez votre téléphone",
  "home.newCodes": "Obtenir de nouveaux codes de récupération",
  "home.newCodesHint": "Si vous avez perdu ceux que vous aviez enregistrés",
  "home.remove": "Supprimer",
  "home.removeNamed": "Supprimer {method}",
  "home.signOut": "Se déconnecter",

  "verify.first": "Validez d’abord votre adresse e-mail : {email}",
  "verify.sent": "Ouvrez le lien que nous avons envoyé à {email}.",
  "verify.notYet": "Elle n’est pas encore validée. Ouvrez le lien que nous avons envoyé à {email}.",
  "verify.opened": "Je l’ai ouvert",
  "verify.resend": "Le renvoyer",

  "app.title": "Ajouter une application d’authentification",
  "app.scan": "Scannez ce code avec une application comme Google Authenticator ou 1Password.",
  "app.qr": "Code QR pour votre application d’authentification",
  "app.open": "Ouvrir votre application d’authentification",
  "app.key": "Sur ce téléphone ? Utilisez le lien ci-dessous ou saisissez cette clé :",
  "app.enter": "Saisissez ensuite le code affiché par l’application.",
  "phone.title": "Ajouter un téléphone",
  "phone.label": "Numéro de mobile",
  "phone.hint": "Avec + et l’indicatif de votre pays, par exemple {example}.",
  "phone.hintAtHome":
    "Pays par défaut : {country}. Pour un autre pays, commencez par + et son indicatif.",

  "remove.title": "Supprimer cette méthode ?",
  "remove.about":
    "{method} ne confirmera plus votre identité. Vous devrez peut-être vous reconnecter.",
  "remove.last": "C’est votre dernière méthode. La validation en deux étapes sera donc désactivée.",
  "remove.open": "Vous n’aurez plus besoin d’un code de validation pour accéder à votre compte.",
  "remove.due": "Vous devez la reconfigurer avant le {time}.",
  "remove.dueOrBlocked":
    "Vous devez la reconfigurer avant le {time}, sinon vous ne pourrez plus vous connecter.",
  "remove.required":
    "Elle est obligatoire pour votre compte. Certaines parties de {app} risquent de ne plus fonctionner. Ajoutez d’abord une autre méthode.",
  "remove.blocked":
    "Vous ne pourrez plus vous connecter, car elle est obligatoire pour votre compte. Ajoutez d’abord une autre méthode.",
  "remove.submit": "Supprimer",
  "remove.keep": "Conserver",

  "codes.title": "Enregistrez vos codes de récupération",
  "codes.about":
    "Si vous perdez votre téléphone, l’un de ces codes vous redonne l’accès. Conservez-les en lieu sûr, loin du téléphone. Ne les communiquez jamais. Ils ne seront plus affichés, et les anciens ne fonctionnent plus.",
  "codes.list": "Codes de récupération",
  "codes.heading": "Codes de récupération {app} pour {email}",
  "codes.where": "Si vous perdez votre téléphone, saisissez-en un ici :",
  "codes.fileName": "codes-de-recuperation",
  "codes.copy": "Copier",
  "codes.notCopied": "Votre navigateur n’a pas pu les copier. Téléchargez-les.",
  "codes.download": "Télécharger",
  "codes.print": "Imprimer",
  "codes.saved": "J’ai enregistré mes codes",
  "codes.done": "Terminé",
  "codes.leave": "Vos codes de récupération ne seront plus affichés. Quitter sans eux ?",
  "codes.later": "Plus tard",
  "codes.replaceTitle": "Obtenir de nouveaux codes de récupération ?",
  "codes.replaceAbout": "Vos codes actuels cesseront de fonctionner.",
  "codes.replace": "Obtenir de nouveaux codes",
  "codes.keep": "Conserver mes codes",

  "recover.about":
    "Saisissez l’un des codes de récupération que vous avez enregistrés. Si vous n’en avez pas, demandez-en un à {support}.",
  "recover.label": "Code de récupération",
  "recover.warning":
    "Cette action supprime de votre compte tous les téléphones, toutes les applications d’authentification et vos autres codes. Toutes vos sessions seront fermées. Votre méthode de connexion habituelle reste nécessaire.",
  "recover.submit": "Les supprimer et continuer",
  "recover.off":
    "Contactez {support}. Une fois votre identité confirmée, votre accès pourra être rétabli.",
  "recover.worked": "Votre code a fonctionné. Connectez-vous maintenant comme d’habitude.",
  "recover.passkeys":
    "Vos clés d’accès fonctionnent toujours. Si l’une d’elles était sur un appareil perdu, supprimez-la.",
  "recover.stepCode": "Saisir un code",
  "recover.stepSignIn": "Connexion",
  "recover.stepSetUp": "Configurer",
  "recover.stepSave": "Garder les codes",

  "notMe.title": "Ce n’était pas vous ?",
  "notMe.noLink": "Rouvrez le lien de l’e-mail. S’il a déjà été utilisé, contactez {support}.",
  "notMe.about":
    "Nous vous avons signalé une modification de votre compte {app}. Si vous ne l’avez ni faite ni demandée, appuyez sur le bouton.",
  "notMe.effect":
    "Nous fermerons vos sessions sur tous les appareils, annulerons vos codes de récupération et alerterons notre équipe.",
  "notMe.submit": "Ce n’était pas moi",
  "notMe.otherwise": "Si c’était vous, fermez simplement cette page.",
  "notMe.doneTitle": "Toutes vos sessions sont fermées",
  "notMe.done":
    "Vos codes de récupération ne fonctionnent plus, et nous avons été alertés. Il vous reste deux choses à faire.",
  "notMe.password":
    "Changez les mots de passe de votre messagerie et de tout compte qui vous sert à vous connecter. Si vous avez un mot de passe {app}, changez-le aussi.",
  "notMe.toPassword": "Changer mon mot de passe",
  "notMe.contact":
    "Contactez {support}. Votre signalement n’a pas annulé la modification, ni retiré les téléphones ou applications d’authentification qu’une autre personne aurait ajoutés.",
  "password.title": "Changez votre mot de passe",
  "password.sent": "Si un compte existe avec cette adresse, nous lui avons envoyé un lien.",

  "error.other": "Une erreur s’est produite. Réessayez, ou donnez ce code à {support} : {code}",
  "error.later": "L’opération n’a pas abouti. Réessayez dans un instant.",
  "error.network": "Aucune réponse. Vérifiez votre connexion et réessayez.",
  "error.unknown":
    "Aucune réponse. Réessayez : en cas de refus, c’est que le premier essai a fonctionné.",
  "error.wrongSignIn": "L’adresse e-mail ou le mot de passe est incorrect. Vérifiez les deux.",
  "error.email": "Vérifiez l’adresse e-mail.",
  "error.disabled": "Ce compte est désactivé. Contactez {support}.",
  "error.noAccount":
    "Aucun compte {app} n’utilise cette adresse. Utilisez celle de votre inscription.",
  "error.strayAccount":
    "Il n’existait aucun compte {app} avec cette adresse. Le lien en a créé un vide, que nous n’avons pas pu supprimer. Contactez {support} pour le faire supprimer.",
  "error.otherAccount": "Il s’agit d’un autre compte. Utilisez celui de votre session en cours.",
  "error.address": "L’adresse de cette page est incorrecte. Utilisez le lien que vous avez reçu.",
  "error.notSetUp":
    "Cette page est mal configurée. Signalez à {support} que la connexion depuis {host} n’est pas autorisée.",
  "error.switchedOff":
    "Cette option n’est pas activée ici. Utilisez une autre méthode ou contactez {support}.",
  "error.slowCheck": "Votre connexion n’a pas pu être vérifiée à temps. Réessayez.",
  "error.overdue":
    "Vous ne pouvez pas vous connecter, car la validation en deux étapes n’a pas été configurée à temps. Demandez un délai à {support}, puis revenez ici.",
  "error.signedOut": "Votre session a pris fin. Reconnectez-vous.",
  "error.confirmFirst": "Confirmez d’abord votre identité.",
  "error.tooMany": "Il y a eu trop de tentatives. Attendez quelques minutes, puis réessayez.",
  "error.popupBlocked":
    "La fenêtre de connexion n’a pas pu s’ouvrir. Autorisez-la, puis réessayez.",
  "error.popupClosed": "La fenêtre de connexion a été fermée. Réessayez.",
  "error.usedLink":
    "Ce lien a déjà été utilisé, ou il en existe un plus récent. Demandez un nouveau lien.",
  "error.noCode": "Saisissez le code.",
  "error.recoveryCodeHere":
    "Cela ressemble à un code de récupération. Pour l’utiliser, choisissez « Téléphone perdu ? ».",
  "error.wrongCode": "Ce code est incorrect. Vérifiez-le et réessayez.",
  "error.usedCode":
    "Ce code est incorrect ou a déjà été utilisé. Attendez le code suivant et saisissez-le.",
  "error.expiredCode": "Ce code a expiré. Demandez-en un nouveau.",
  "error.expiredKey":
    "Le délai est écoulé, voici donc une nouvelle clé. Supprimez l’ancienne entrée de votre application et scannez à nouveau.",
  "error.spentKey":
    "Il y a eu trop de codes incorrects, voici donc une nouvelle clé. Supprimez l’ancienne entrée de votre application, vérifiez l’heure de votre téléphone et scannez à nouveau.",
  "error.tooSlow": "Le délai est écoulé. Recommencez ici.",
  "error.methodGone":
    "Ce téléphone ou cette application ne figure plus sur votre compte. Recommencez ici.",
  "error.phone":
    "Saisissez un numéro de mobile valide, en commençant par + et l’indicatif de votre pays.",
  "error.added": "Vous l’avez déjà ajouté.",
  "error.full": "Vous ne pouvez pas en ajouter davantage. Supprimez-en d’abord un.",
  "error.unverified": "Validez d’abord votre adresse e-mail.",
  "error.firstStep": "Connectez-vous avec votre mot de passe ou un autre compte, puis réessayez.",
  "error.smsOff":
    "Les SMS sont désactivés ici. Utilisez une application d’authentification ou contactez {support}.",
  "error.smsCountry":
    "Les SMS ne peuvent pas être envoyés vers le pays de ce numéro. Utilisez une application d’authentification, ou demandez à {support} de l’autoriser.",
  "error.smsRefused":
    "Aucun SMS n’a pu être envoyé à ce numéro. Attendez quelques minutes ou utilisez une autre méthode. Si cela persiste, contactez {support}.",
  "error.smsQuota":
    "Trop de SMS ont été envoyés. Attendez quelques minutes ou utilisez une autre méthode.",
  "error.robotCheck":
    "La vérification anti-robot a échoué. Réessayez. Si cela persiste, contactez {support}.",
  "error.recovery":
    "Cette adresse e-mail et ce code ne correspondent pas. Vérifiez les deux, ou demandez un nouveau code à {support}.",
  "error.recoveryRetried":
    "Votre essai précédent a peut-être fonctionné et utilisé le code. Revenez et connectez-vous. Si aucun code n’est demandé, configurez à nouveau la validation en deux étapes.",
  "error.oneCode": "Saisissez un seul code.",
  "error.disputeLink":
    "Ce lien a déjà été utilisé ou a expiré. En cas de doute, changez votre mot de passe et contactez {support}.",

  "refusal.administrator": "votre administrateur",
  "refusal.overdue":
    "Votre compte devait utiliser la validation en deux étapes avant le {time}. Contactez {support} pour obtenir un délai.",
  "refusal.overdueNow":
    "Votre compte devrait déjà utiliser la validation en deux étapes. Contactez {support} pour obtenir un délai.",
  "refusal.help": "Pour obtenir de l’aide, consultez {url}",
  "refusal.unchecked": "Votre connexion n’a pas pu être vérifiée. Réessayez dans quelques minutes.",

  "mail.changedSubject": "La validation en deux étapes de votre compte {app} a été modifiée",
  "mail.lastChanceSubject": "Action requise : configurez la validation en deux étapes pour {app}",
  "mail.exemptSubject": "Vous pouvez de nouveau vous connecter à {app}",
  "mail.codeIssuedSubject": "Un code de récupération a été émis pour votre compte {app}",
  "mail.changed": "La validation en deux étapes de votre compte {app} a été modifiée le {time}.",
  "mail.changedByAdmin":
    "La validation en deux étapes de votre compte {app} a été modifiée par un administrateur le {time}.",
  "mail.undoneSubject": "Une modification de votre compte {app} a été annulée",
  "mail.undone":
    "Un administrateur a annulé une modification de la validation en deux étapes de votre compte {app} le {time}.",
  "mail.closedSubject": "Nous avons examiné votre signalement concernant votre compte {app}",
  "mail.closed":
    "Vous nous avez signalé qu’une modification de votre compte {app} ne venait pas de vous. Un administrateur l’a examinée et a clos le dossier le {time}.",
  "mail.closedDoubt":
    "Si quelque chose vous semble encore anormal, contactez immédiatement {support}.",
  "mail.phone": "téléphone {number}",
  "mail.app": "application d’authentification",
  "mail.other": "une deuxième étape",
  "mail.added": "Ajout : {method}",
  "mail.putBack": "Rétablissement : {method}",
  "mail.removed": "Suppression : {method}",
  "mail.details": "Les informations de votre deuxième étape ont été modifiées.",
  "mail.noneLeft":
    "La validation en deux étapes est maintenant désactivée, et vos éventuels codes de récupération ne fonctionnent plus.",
  "mail.codesNew":
    "De nouveaux codes de récupération ont été générés. Les anciens ne fonctionnent plus.",
  "mail.codeIssued":
    "Un code de récupération a été émis. Jusqu’au {time}, il permet de supprimer vos téléphones et applications d’authentification.",
  "mail.codeUsed": "Un code de récupération a été utilisé.",
  "mail.codesGone": "Vos codes de récupération ne fonctionnent plus.",
  "mail.exempt":
    "Vous pouvez de nouveau vous connecter, sans validation en deux étapes, jusqu’au {time}.",
  "mail.lastChance":
    "Une connexion à votre compte a eu lieu sans la validation en deux étapes, dont le délai est dépassé. Cela reste possible jusqu’au {time}.",
  "mail.passkeysRemoved": "Vos clés d’accès ont été supprimées.",
  "mail.signedOut": "Vos sessions ont été fermées sur tous les appareils.",
  "mail.codeByPhone":
    "Nous vous donnons le code par téléphone ou en personne, jamais par e-mail. Ne le communiquez à personne. Saisissez-le ici :",
  "mail.codeInApp":
    "Nous vous donnons le code par téléphone ou en personne, jamais par e-mail. Ne le communiquez à personne. Saisissez-le dans {app}.",
  "mail.getCodes": "Obtenez de nouveaux codes de récupération :",
  "mail.nothingToDo":
    "Si vous vous y attendiez, vous n’avez rien à faire. Pour voir vos paramètres :",
  "mail.check":
    "Vérifiez que chaque téléphone et chaque application d’authentification de votre compte vous appartient :",
  "mail.setUp": "Configurez la validation en deux étapes :",
  "mail.setUpBy": "Configurez la validation en deux étapes avant le {time} :",
  "mail.setUpOrBlocked":
    "Configurez la validation en deux étapes avant le {time}, sinon vous ne pourrez plus vous connecter :",
  "mail.blocked":
    "Vous ne pouvez pas vous connecter sans la validation en deux étapes. Contactez {support} pour obtenir un délai.",
  "mail.inApp": "Connectez-vous à {app} et ouvrez les paramètres de votre compte.",
  "mail.doubt": "Si vous n’avez ni fait ni demandé cela, contactez immédiatement {support}.",
  "mail.doubtLink":
    "Si vous n’avez ni fait ni demandé cela, signalez-le ici et contactez immédiatement {support}. Le lien fonctionne une seule fois, pendant {duration} :",
  "mail.reminderSubject": "Configurez la validation en deux étapes pour {app} avant le {time}",
  "mail.reminder": "Votre compte {app} doit utiliser la validation en deux étapes avant le {time}.",
  "mail.reminderOrBlocked":
    "Votre compte {app} doit utiliser la validation en deux étapes avant le {time}. Ensuite, vous ne pourrez plus vous connecter sans elle.",
  "mail.verifyFirst":
    "Validez d’abord votre adresse e-mail : la validation en deux étapes ne peut pas être configurée avant.",
  "mail.setItUp": "Configurez-la :",
  "mail.neverAsk":
    "Ne communiquez jamais votre mot de passe ni vos codes. Nous ne vous les demanderons jamais par e-mail. Pour obtenir de l’aide, contactez {support}.",
};
