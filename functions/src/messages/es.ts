// Spanish. Model-written, and not reviewed by a speaker.
import type { Catalogue } from "./catalogue.js";

export const es: Catalogue = {
  support: "el equipo de asistencia de {app}",
  "method.app": "Aplicación de autenticación",
  "method.named": "{method} ({name})",

  "page.title": "{title} · {app}",
  "page.needsScript": "Esta página necesita JavaScript.",
  "page.help": "¿Necesitas ayuda? Contacta con {support}.",
  "page.language": "Idioma",
  "page.continue": "Continuar a {app}",
  "page.signInAgain": "Puede que {app} te pida iniciar sesión una vez más.",
  "page.loading": "Cargando…",
  "page.retry": "Reintentar",
  "page.back": "Atrás",
  "page.close": "Cerrar",
  "page.email": "Correo electrónico",
  "page.copied": "Copiado.",
  "page.sendLink": "Enviarme un enlace",
  "page.toSignIn": "Volver al inicio de sesión",

  "signIn.title": "Iniciar sesión",
  "signIn.about": "Para configurar o cambiar la verificación en dos pasos.",
  "signIn.password": "Contraseña",
  "signIn.submit": "Iniciar sesión",
  "signIn.forgot": "¿Has olvidado tu contraseña?",
  "signIn.provider": "Continuar con {provider}",
  "signIn.inBrowser":
    "Si no se abre la ventana de inicio de sesión, abre esta página en tu navegador.",
  "signIn.copyAddress": "Copiar la dirección de esta página",
  "signIn.byLink": "Enviarme un enlace de acceso por correo",
  "signIn.linkSent":
    "Hemos enviado un enlace a {email}. Abre el más reciente, en cualquier dispositivo, y continúa allí.",
  "signIn.linkWarning":
    "Si tienes una contraseña pero nunca verificaste tu correo electrónico, al iniciar sesión con un enlace se eliminará esa contraseña.",
  "signIn.linkEmail": "Introduce la dirección a la que se envió este enlace.",
  "signIn.otherWay": "Iniciar sesión de otra forma",
  "again.title": "Confirma que eres tú",
  "again.about": "Este cambio requiere un inicio de sesión reciente.",
  "again.byLink":
    "El cambio no se ha realizado. Repítelo en la página que abre el enlace y cierra esta.",
  "again.submit": "Confirmar",
  "stepUp.needed": "Necesitas la verificación en dos pasos para hacer esto.",
  "stepUp.denied":
    "No se ha permitido. Volver a iniciar sesión puede ayudar, o quizá tu cuenta no tenga acceso.",
  "stepUp.deniedWithoutFactor":
    "No se ha permitido. La verificación en dos pasos puede ayudar, o quizá tu cuenta no tenga acceso.",
  "stepUp.setUp": "Configurar la verificación en dos pasos",
  "stepUp.signInThere": "Iniciarás sesión una vez más para configurarla, y otra al volver a {app}.",
  "stepUp.already": "¿Ya la has configurado o te han dado más tiempo?",
  "stepUp.again": "Volver a iniciar sesión",
  "stepUp.tooNew":
    "Por tu seguridad, un método de verificación recién añadido aún no sirve para esto. Podrás hacerlo a partir del {time}.",

  "code.choose": "¿Cuál de estos tienes a mano?",
  "code.sentTo": "Hemos enviado un código a {method}. No lo compartas con nadie.",
  "code.from": "Introduce el código de tu {method}.",
  "code.label": "Código",
  "code.submit": "Verificar",
  "code.send": "Enviarme un código por SMS",
  "code.sending": "Enviando un código…",
  "code.resend": "Enviar un código nuevo",
  "code.pause": "Enviado. Podrás pedir otro {when}.",
  "code.lost": "¿Has perdido tu teléfono?",
  "code.restart": "Empezar de nuevo",
  "emulator.code": "El código del emulador es {code}.",
  "emulator.noApp":
    "El emulador de Firebase no admite aplicaciones de autenticación. Añade un teléfono.",

  "home.title": "Verificación en dos pasos",
  "home.on":
    "La verificación en dos pasos está activada. Al iniciar sesión, también te pedimos un código.",
  "home.off": "La verificación en dos pasos está desactivada. Actívala para proteger tu cuenta.",
  "home.federated":
    "El inicio de sesión de tu organización ya lo comprueba, así que no tienes que hacer nada.",
  "home.due": "Configúrala antes del {time}.",
  "home.dueOrBlocked": "Configúrala antes del {time}. Después no podrás iniciar sesión sin ella.",
  "home.overdue": "El plazo ha vencido. Configúrala ahora. Si no puedes, contacta con {support}.",
  "home.overdueAndBlocked":
    "El plazo ha vencido. Configúrala ahora o no podrás volver a iniciar sesión. Si no puedes, contacta con {support}.",
  "home.ineligible":
    "Tu cuenta no puede usarla porque no tiene correo electrónico o solo inicia sesión por teléfono. Para cambiarlo, contacta con {support}.",
  "home.unavailable": "Aún no se puede configurar aquí. Contacta con {support}.",
  "home.addedApp": "Se ha añadido tu aplicación de autenticación.",
  "home.addedPhone": "Se ha añadido tu teléfono.",
  "home.codesKept":
    "Tus códigos de recuperación no han cambiado. Si no los guardaste, obtén otros nuevos más abajo.",
  "home.codesNotSaved":
    "No has terminado de guardar los nuevos códigos de recuperación, y puede que los anteriores ya no sirvan. Obtén otros nuevos más abajo.",
  "home.appHint": "Es lo más seguro y funciona sin cobertura",
  "home.phoneHint": "Te enviamos códigos por SMS",
  "home.getCodes": "Obtener códigos de recuperación",
  "home.getCodesHint": "No tienes ninguno. Te permiten entrar si pierdes el teléfono",
  "home.newCodes": "Obtener nuevos códigos de recuperación",
  "home.newCodesHint": "Si has perdido los que guardaste",
  "home.remove": "Quitar",
  "home.removeNamed": "Quitar {method}",
  "home.signOut": "Cerrar sesión",

  "verify.first": "Primero, verifica tu correo electrónico: {email}",
  "verify.sent": "Abre el enlace que hemos enviado a {email}.",
  "verify.notYet": "Aún no está verificado. Abre el enlace que hemos enviado a {email}.",
  "verify.opened": "Ya lo he abierto",
  "verify.resend": "Volver a enviarlo",

  "app.title": "Añadir una aplicación de autenticación",
  "app.scan": "Escanea esto con una aplicación como Google Authenticator o 1Password.",
  "app.qr": "Código QR para tu aplicación de autenticación",
  "app.open": "Abrir tu aplicación de autenticación",
  "app.key": "¿Tienes la aplicación en este teléfono? Usa el enlace de abajo o escribe esta clave:",
  "app.enter": "Después, introduce el código que muestra la aplicación.",
  "phone.title": "Añadir un teléfono",
  "phone.label": "Número de móvil",
  "phone.hint": "Con + y el prefijo de tu país, por ejemplo {example}.",
  "phone.hintAtHome":
    "País predeterminado: {country}. Si el número es de otro país, empieza por + y su prefijo.",

  "remove.title": "¿Quieres quitarlo?",
  "remove.about":
    "{method} dejará de confirmar que eres tú. Puede que tengas que volver a iniciar sesión.",
  "remove.last": "Es tu último método, así que la verificación en dos pasos se desactivará.",
  "remove.open": "Ya no necesitarás un código de verificación para acceder a tu cuenta.",
  "remove.due": "Debes volver a configurarla antes del {time}.",
  "remove.dueOrBlocked": "Debes volver a configurarla antes del {time} o no podrás iniciar sesión.",
  "remove.required":
    "Tu cuenta debe tenerla, así que partes de {app} podrían dejar de funcionar. Añade antes otro método.",
  "remove.blocked":
    "No podrás volver a iniciar sesión, porque tu cuenta debe tenerla. Añade antes otro método.",
  "remove.submit": "Quitar",
  "remove.keep": "Conservar",

  "codes.title": "Guarda tus códigos de recuperación",
  "codes.about":
    "Si pierdes el teléfono, cualquiera de estos códigos te permite volver a entrar. Guárdalos en un lugar seguro, lejos del teléfono. No los compartas nunca. No se volverán a mostrar, y los anteriores ya no sirven.",
  "codes.list": "Códigos de recuperación",
  "codes.heading": "Códigos de recuperación de {app} para {email}",
  "codes.where": "Si pierdes el teléfono, introduce uno aquí:",
  "codes.fileName": "codigos-de-recuperacion",
  "codes.copy": "Copiar",
  "codes.notCopied": "Tu navegador no ha podido copiarlos. Descárgalos.",
  "codes.download": "Descargar",
  "codes.print": "Imprimir",
  "codes.saved": "He guardado mis códigos",
  "codes.done": "Listo",
  "codes.leave": "Tus códigos de recuperación no se volverán a mostrar. ¿Quieres salir sin ellos?",
  "codes.later": "Hacerlo más tarde",
  "codes.replaceTitle": "¿Obtener nuevos códigos de recuperación?",
  "codes.replaceAbout": "Los códigos que tienes ahora dejarán de funcionar.",
  "codes.replace": "Obtener códigos nuevos",
  "codes.keep": "Conservar mis códigos",

  "recover.about":
    "Introduce uno de los códigos de recuperación que guardaste. Si no tienes ninguno, contacta con {support} para pedir uno.",
  "recover.label": "Código de recuperación",
  "recover.warning":
    "Esto quita de tu cuenta todos los teléfonos y aplicaciones de autenticación, y tus demás códigos. Se cerrarán todas tus sesiones. Seguirás necesitando tu forma habitual de iniciar sesión.",
  "recover.submit": "Quitarlos y continuar",
  "recover.off":
    "Contacta con {support}. Cuando comprueben que eres tú, podrán devolverte el acceso.",
  "recover.worked": "Tu código ha funcionado. Ahora inicia sesión como siempre.",
  "recover.passkeys":
    "Tus llaves de acceso siguen funcionando. Si alguna estaba en un dispositivo perdido, quítala.",
  "recover.stepCode": "Código",
  "recover.stepSignIn": "Iniciar sesión",
  "recover.stepSetUp": "Configurar",
  "recover.stepSave": "Guardar códigos",

  "notMe.title": "¿No has sido tú?",
  "notMe.noLink": "Vuelve a abrir el enlace del correo. Si ya se ha usado, contacta con {support}.",
  "notMe.about":
    "Te avisamos de un cambio en tu cuenta de {app}. Si no lo hiciste ni lo pediste, pulsa el botón.",
  "notMe.effect":
    "Cerraremos tu sesión en todos los dispositivos, anularemos tus códigos de recuperación y avisaremos a nuestro equipo.",
  "notMe.submit": "No he sido yo",
  "notMe.otherwise": "Si has sido tú, cierra esta página.",
  "notMe.doneTitle": "Se han cerrado todas tus sesiones",
  "notMe.done":
    "Tus códigos de recuperación ya no sirven y hemos recibido el aviso. Te quedan dos cosas por hacer.",
  "notMe.password":
    "Cambia las contraseñas de tu correo electrónico y de cualquier cuenta con la que inicies sesión. Si tienes una contraseña de {app}, cámbiala también.",
  "notMe.toPassword": "Cambiar mi contraseña",
  "notMe.contact":
    "Contacta con {support}. Tu aviso no ha deshecho el cambio ni ha quitado los teléfonos o aplicaciones de autenticación que haya añadido otra persona.",
  "password.title": "Cambia tu contraseña",
  "password.sent": "Si hay una cuenta con esta dirección, le hemos enviado un enlace.",

  "error.other":
    "Algo ha salido mal. Vuelve a intentarlo o contacta con {support} e indica este código: {code}",
  "error.later": "No se ha podido completar. Vuelve a intentarlo en un momento.",
  "error.network": "No ha llegado respuesta. Comprueba tu conexión y vuelve a intentarlo.",
  "error.unknown":
    "No ha llegado respuesta. Vuelve a intentarlo: si se rechaza, el primer intento funcionó.",
  "error.wrongSignIn": "El correo o la contraseña son incorrectos. Comprueba ambos.",
  "error.email": "Comprueba la dirección de correo.",
  "error.disabled": "Esta cuenta está inhabilitada. Contacta con {support}.",
  "error.noAccount":
    "No hay ninguna cuenta de {app} con esta dirección. Usa la dirección con la que te registraste.",
  "error.strayAccount":
    "No había ninguna cuenta de {app} con esta dirección. El enlace creó una vacía y no hemos podido eliminarla. Contacta con {support} para que la eliminen.",
  "error.otherAccount": "Esa es otra cuenta. Usa la cuenta con la que has iniciado sesión.",
  "error.address": "La dirección de esta página no es correcta. Usa el enlace que te enviaron.",
  "error.notSetUp":
    "Esta página no está bien configurada. Contacta con {support} e indica que no se permite iniciar sesión desde {host}.",
  "error.switchedOff": "Eso no está activado aquí. Usa otro método o contacta con {support}.",
  "error.slowCheck": "No se ha podido comprobar tu inicio de sesión a tiempo. Vuelve a intentarlo.",
  "error.overdue":
    "No puedes iniciar sesión porque la verificación en dos pasos no se configuró a tiempo. Contacta con {support} para pedir más tiempo y vuelve aquí.",
  "error.signedOut": "Tu sesión ha terminado. Vuelve a iniciar sesión.",
  "error.confirmFirst": "Primero confirma que eres tú.",
  "error.tooMany": "Ha habido demasiados intentos. Espera unos minutos y vuelve a intentarlo.",
  "error.popupBlocked":
    "No se ha podido abrir la ventana de inicio de sesión. Permítela y vuelve a intentarlo.",
  "error.popupClosed": "Se ha cerrado la ventana de inicio de sesión. Vuelve a intentarlo.",
  "error.usedLink": "Este enlace ya se ha usado o hay uno más reciente. Pide un enlace nuevo.",
  "error.noCode": "Introduce el código.",
  "error.recoveryCodeHere":
    "Parece un código de recuperación. Para usarlo, elige «¿Has perdido tu teléfono?».",
  "error.wrongCode": "El código es incorrecto. Compruébalo y vuelve a intentarlo.",
  "error.usedCode":
    "El código es incorrecto o ya se ha usado. Espera al siguiente código e introdúcelo.",
  "error.expiredCode": "El código ha caducado. Pide uno nuevo.",
  "error.expiredKey":
    "Ha pasado demasiado tiempo, así que aquí tienes una clave nueva. Borra la entrada anterior de tu aplicación y vuelve a escanear.",
  "error.spentKey":
    "Ha habido demasiados códigos incorrectos, así que aquí tienes una clave nueva. Borra la entrada anterior de tu aplicación, comprueba la hora del teléfono y vuelve a escanear.",
  "error.tooSlow": "Ha pasado demasiado tiempo. Empieza de nuevo desde aquí.",
  "error.methodGone":
    "Ese teléfono o esa aplicación se ha quitado de tu cuenta. Empieza de nuevo desde aquí.",
  "error.phone": "Introduce un número de móvil válido que empiece por + y el prefijo de tu país.",
  "error.added": "Ya lo has añadido.",
  "error.full": "No puedes añadir más. Quita antes uno.",
  "error.unverified": "Primero verifica tu correo electrónico.",
  "error.firstStep": "Inicia sesión con tu contraseña o con otra cuenta y vuelve a intentarlo.",
  "error.smsOff":
    "Los SMS están desactivados aquí. Usa una aplicación de autenticación o contacta con {support}.",
  "error.smsCountry":
    "No se pueden enviar SMS al país de este número. Usa una aplicación de autenticación o contacta con {support} para que lo permita.",
  "error.smsRefused":
    "No se ha podido enviar un SMS a este número. Espera unos minutos o usa otro método. Si sigue ocurriendo, contacta con {support}.",
  "error.smsQuota": "Se han enviado demasiados SMS. Espera unos minutos o usa otro método.",
  "error.robotCheck":
    "Ha fallado la comprobación de que no eres un robot. Vuelve a intentarlo. Si sigue ocurriendo, contacta con {support}.",
  "error.recovery":
    "El correo y el código no coinciden. Comprueba ambos o contacta con {support} para pedir un código nuevo.",
  "error.recoveryRetried":
    "Puede que el intento anterior funcionara y gastara el código. Vuelve e inicia sesión. Si no se te pide un código, configura de nuevo la verificación en dos pasos.",
  "error.oneCode": "Introduce un solo código.",
  "error.disputeLink":
    "Este enlace ya se ha usado o ha caducado. Si te preocupa, cambia tu contraseña y contacta con {support}.",

  "refusal.administrator": "tu administrador",
  "refusal.overdue":
    "Tu cuenta debía tener la verificación en dos pasos antes del {time}. Contacta con {support} para pedir más tiempo.",
  "refusal.overdueNow":
    "Tu cuenta ya debería tener la verificación en dos pasos. Contacta con {support} para pedir más tiempo.",
  "refusal.help": "Encontrarás ayuda en {url}",
  "refusal.unchecked":
    "No se ha podido comprobar tu inicio de sesión. Vuelve a intentarlo en unos minutos.",

  "mail.changedSubject": "Ha cambiado la verificación en dos pasos de tu cuenta de {app}",
  "mail.lastChanceSubject": "Acción necesaria: configura la verificación en dos pasos de {app}",
  "mail.exemptSubject": "Ya puedes volver a iniciar sesión en {app}",
  "mail.codeIssuedSubject": "Se ha emitido un código de recuperación para tu cuenta de {app}",
  "mail.changed": "La verificación en dos pasos de tu cuenta de {app} se cambió el {time}.",
  "mail.changedByAdmin":
    "Un administrador cambió la verificación en dos pasos de tu cuenta de {app} el {time}.",
  "mail.undoneSubject": "Se ha deshecho un cambio en tu cuenta de {app}",
  "mail.undone":
    "Un administrador deshizo un cambio en la verificación en dos pasos de tu cuenta de {app} el {time}.",
  "mail.closedSubject": "Hemos revisado tu aviso sobre tu cuenta de {app}",
  "mail.closed":
    "Nos indicaste que no reconocías un cambio en tu cuenta de {app}. Un administrador lo revisó y cerró el caso el {time}.",
  "mail.closedDoubt": "Si algo sigue sin parecerte correcto, contacta con {support} de inmediato.",
  "mail.phone": "teléfono {number}",
  "mail.app": "aplicación de autenticación",
  "mail.other": "un segundo paso",
  "mail.added": "Se ha añadido: {method}",
  "mail.putBack": "Se ha restaurado: {method}",
  "mail.removed": "Se ha quitado: {method}",
  "mail.details": "Se han cambiado los datos de tu segundo paso.",
  "mail.noneLeft":
    "La verificación en dos pasos está ahora desactivada, y los códigos de recuperación que tuvieras ya no sirven.",
  "mail.codesNew": "Se han generado nuevos códigos de recuperación. Los anteriores ya no sirven.",
  "mail.codeIssued":
    "Se ha emitido un código de recuperación. Hasta el {time} permite quitar tus teléfonos y aplicaciones de autenticación.",
  "mail.codeUsed": "Se ha usado un código de recuperación.",
  "mail.codesGone": "Tus códigos de recuperación ya no sirven.",
  "mail.exempt": "Puedes volver a iniciar sesión, sin verificación en dos pasos, hasta el {time}.",
  "mail.lastChance":
    "Se ha iniciado sesión en tu cuenta sin la verificación en dos pasos, cuyo plazo ha vencido. Será posible hasta el {time}.",
  "mail.passkeysRemoved": "Se han quitado tus llaves de acceso.",
  "mail.signedOut": "Se ha cerrado tu sesión en todos los dispositivos.",
  "mail.codeByPhone":
    "Te damos el código por teléfono o en persona, nunca por correo electrónico. No lo compartas con nadie. Introdúcelo aquí:",
  "mail.codeInApp":
    "Te damos el código por teléfono o en persona, nunca por correo electrónico. No lo compartas con nadie. Introdúcelo en {app}.",
  "mail.getCodes": "Obtén nuevos códigos de recuperación:",
  "mail.nothingToDo": "Si lo esperabas, no tienes que hacer nada. Para ver tu configuración:",
  "mail.check":
    "Comprueba que todos los teléfonos y aplicaciones de autenticación de tu cuenta son tuyos:",
  "mail.setUp": "Configura la verificación en dos pasos:",
  "mail.setUpBy": "Configura la verificación en dos pasos antes del {time}:",
  "mail.setUpOrBlocked":
    "Configura la verificación en dos pasos antes del {time} o no podrás iniciar sesión:",
  "mail.blocked":
    "No puedes iniciar sesión sin la verificación en dos pasos. Contacta con {support} para pedir tiempo para configurarla.",
  "mail.inApp": "Inicia sesión en {app} y abre la configuración de tu cuenta.",
  "mail.doubt": "Si no lo has hecho ni pedido tú, contacta con {support} de inmediato.",
  "mail.doubtLink":
    "Si no lo has hecho ni pedido tú, dínoslo aquí y contacta con {support} de inmediato. El enlace funciona una sola vez, durante {duration}:",
  "mail.reminderSubject": "Configura la verificación en dos pasos de {app} antes del {time}",
  "mail.reminder": "Tu cuenta de {app} necesita la verificación en dos pasos antes del {time}.",
  "mail.reminderOrBlocked":
    "Tu cuenta de {app} necesita la verificación en dos pasos antes del {time}. Después no podrás iniciar sesión sin ella.",
  "mail.verifyFirst":
    "Primero verifica tu correo electrónico: hasta entonces no se puede configurar la verificación en dos pasos.",
  "mail.setItUp": "Configúrala:",
  "mail.neverAsk":
    "No compartas nunca tu contraseña ni tus códigos. Nunca te los pediremos por correo electrónico. Si necesitas ayuda, contacta con {support}.",
};
