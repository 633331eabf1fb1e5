// Portuguese, as in Brazil. Model-written, and not reviewed by a speaker.
import type { Catalogue } from "./catalogue.js";

export const pt: Catalogue = {
  support: "o suporte de {app}",
  "method.app": "App autenticador",
  "method.named": "{method} ({name})",

  "page.title": "{title} · {app}",
  "page.needsScript": "Esta página precisa de JavaScript.",
  "page.help": "Precisa de ajuda? Fale com {support}.",
  "page.language": "Idioma",
  "page.continue": "Continuar para {app}",
  "page.signInAgain": "{app} pode pedir que você faça login mais uma vez.",
  "page.loading": "Carregando…",
  "page.retry": "Tentar novamente",
  "page.back": "Voltar",
  "page.close": "Fechar",
  "page.email": "E-mail",
  "page.copied": "Copiado.",
  "page.sendLink": "Enviar um link",
  "page.toSignIn": "Voltar para o login",

  "signIn.title": "Fazer login",
  "signIn.about": "Para configurar ou alterar a verificação em duas etapas.",
  "signIn.password": "Senha",
  "signIn.submit": "Fazer login",
  "signIn.forgot": "Esqueceu a senha?",
  "signIn.provider": "Continuar com {provider}",
  "signIn.inBrowser": "Se a janela de login não abrir, abra esta página no seu navegador.",
  "signIn.copyAddress": "Copiar o endereço desta página",
  "signIn.byLink": "Receber um link de login por e-mail",
  "signIn.linkSent":
    "Enviamos um link para {email}. Abra o mais recente, em qualquer dispositivo, e continue por lá.",
  "signIn.linkWarning":
    "Se você tem uma senha, mas nunca confirmou seu endereço de e-mail, o login por link exclui essa senha.",
  "signIn.linkEmail": "Digite o endereço para o qual este link foi enviado.",
  "signIn.otherWay": "Fazer login de outra forma",
  "again.title": "Confirme que é você",
  "again.about": "Esta alteração exige um login recente.",
  "again.byLink": "A alteração não foi feita. Repita-a na página que o link abrir e feche esta.",
  "again.submit": "Confirmar",
  "stepUp.needed": "Você precisa da verificação em duas etapas para fazer isso.",
  "stepUp.denied":
    "Isso não foi permitido. Fazer login novamente pode ajudar, ou talvez sua conta não tenha acesso.",
  "stepUp.deniedWithoutFactor":
    "Isso não foi permitido. A verificação em duas etapas pode ajudar, ou talvez sua conta não tenha acesso.",
  "stepUp.setUp": "Configurar a verificação em duas etapas",
  "stepUp.signInThere":
    "Você fará login mais uma vez para configurar, e de novo ao voltar para {app}.",
  "stepUp.already": "Já configurou ou recebeu mais prazo?",
  "stepUp.again": "Fazer login novamente",
  "stepUp.tooNew":
    "Para sua segurança, um método de verificação recém-adicionado ainda não vale para isso. Você poderá fazer isso a partir de {time}.",

  "code.choose": "Qual destes você tem à mão?",
  "code.sentTo": "Enviamos um código para {method}. Não o compartilhe com ninguém.",
  "code.from": "Digite o código do seu {method}.",
  "code.label": "Código",
  "code.submit": "Verificar",
  "code.send": "Receber um código por SMS",
  "code.sending": "Enviando um código…",
  "code.resend": "Enviar um novo código",
  "code.pause": "Enviado. Você poderá pedir outro {when}.",
  "code.lost": "Perdeu o celular?",
  "code.restart": "Recomeçar",
  "emulator.code": "O código do emulador é {code}.",
  "emulator.noApp": "O emulador do Firebase não aceita apps autenticadores. Adicione um telefone.",

  "home.title": "Verificação em duas etapas",
  "home.on":
    "A verificação em duas etapas está ativada. Quando você fizer login, também pediremos um código.",
  "home.off": "A verificação em duas etapas está desativada. Ative-a para proteger sua conta.",
  "home.federated":
    "O login da sua organização já verifica isso, então você não precisa fazer nada.",
  "home.due": "Configure até {time}.",
  "home.dueOrBlocked": "Configure até {time}. Depois disso, você não poderá fazer login sem ela.",
  "home.overdue": "O prazo terminou. Configure agora. Se não conseguir, fale com {support}.",
  "home.overdueAndBlocked":
    "O prazo terminou. Configure agora ou você não poderá fazer login da próxima vez. Se não conseguir, fale com {support}.",
  "home.ineligible":
    "Sua conta não pode usá-la, porque não tem e-mail ou só faz login por telefone. Para mudar isso, fale com {support}.",
  "home.unavailable": "Ainda não é possível configurá-la aqui. Fale com {support}.",
  "home.addedApp": "Seu app autenticador foi adicionado.",
  "home.addedPhone": "Seu telefone foi adicionado.",
  "home.codesKept":
    "Seus códigos de recuperação não mudaram. Se você não os salvou, gere novos abaixo.",
  "home.codesNotSaved":
    "Você não terminou de salvar os novos códigos de recuperação, e os anteriores podem não valer mais. Gere novos abaixo.",
  "home.appHint": "O mais seguro, e funciona sem sinal",
  "home.phoneHint": "Enviamos códigos por SMS",
  "home.getCodes": "Gerar códigos de recuperação",
  "home.getCodesHint": "Você não tem nenhum. Eles dão acesso se você perder o celular",
  "home.newCodes": "Gerar novos códigos de recuperação",
  "home.newCodesHint": "Se você perdeu os que tinha salvado",
  "home.remove": "Remover",
  "home.removeNamed": "Remover {method}",
  "home.signOut": "Sair",

  "verify.first": "Primeiro, confirme seu endereço de e-mail: {email}",
  "verify.sent": "Abra o link que enviamos para {email}.",
  "verify.notYet": "Ainda não foi verificado. Abra o link que enviamos para {email}.",
  "verify.opened": "Já abri o link",
  "verify.resend": "Enviar de novo",

  "app.title": "Adicionar um app autenticador",
  "app.scan": "Leia este código com um app como o Google Authenticator ou o 1Password.",
  "app.qr": "QR code para o seu app autenticador",
  "app.open": "Abrir o app autenticador",
  "app.key": "Está neste celular? Use o link abaixo ou digite esta chave:",
  "app.enter": "Depois, digite o código que o app mostrar.",
  "phone.title": "Adicionar um telefone",
  "phone.label": "Número de celular",
  "phone.hint": "Com + e o código do país, por exemplo {example}.",
  "phone.hintAtHome":
    "País padrão: {country}. Para um número de outro país, comece com + e o código dele.",

  "remove.title": "Remover este método?",
  "remove.about":
    "{method} não vai mais confirmar que é você. Talvez seja preciso fazer login de novo.",
  "remove.last": "Este é o seu último método, então a verificação em duas etapas será desativada.",
  "remove.open": "Você não precisará mais de um código de verificação para acessar sua conta.",
  "remove.due": "Você precisa configurá-la de novo até {time}.",
  "remove.dueOrBlocked": "Você precisa configurá-la de novo até {time} ou não poderá fazer login.",
  "remove.required":
    "Ela é obrigatória na sua conta, então partes de {app} podem parar de funcionar. Adicione outro método antes.",
  "remove.blocked":
    "Você não poderá mais fazer login, porque ela é obrigatória na sua conta. Adicione outro método antes.",
  "remove.submit": "Remover",
  "remove.keep": "Manter",

  "codes.title": "Salve seus códigos de recuperação",
  "codes.about":
    "Se você perder o celular, um destes códigos devolve o seu acesso. Guarde-os em um lugar seguro, longe do celular. Nunca os compartilhe. Eles não serão mostrados de novo, e os anteriores não valem mais.",
  "codes.list": "Códigos de recuperação",
  "codes.heading": "Códigos de recuperação de {app} para {email}",
  "codes.where": "Se você perder o celular, digite um deles aqui:",
  "codes.fileName": "codigos-de-recuperacao",
  "codes.copy": "Copiar",
  "codes.notCopied": "Seu navegador não conseguiu copiá-los. Baixe-os.",
  "codes.download": "Baixar",
  "codes.print": "Imprimir",
  "codes.saved": "Salvei meus códigos",
  "codes.done": "Concluído",
  "codes.leave": "Seus códigos de recuperação não serão mostrados de novo. Sair sem eles?",
  "codes.later": "Fazer isso depois",
  "codes.replaceTitle": "Gerar novos códigos de recuperação?",
  "codes.replaceAbout": "Os códigos que você tem agora deixarão de funcionar.",
  "codes.replace": "Gerar novos códigos",
  "codes.keep": "Manter meus códigos",

  "recover.about":
    "Digite um dos códigos de recuperação que você salvou. Se não tiver nenhum, fale com {support} para pedir um.",
  "recover.label": "Código de recuperação",
  "recover.warning":
    "Isso remove da sua conta todos os telefones e apps autenticadores, além dos outros códigos. Todas as suas sessões serão encerradas. Você ainda precisará da sua forma habitual de login.",
  "recover.submit": "Remover e continuar",
  "recover.off":
    "Fale com {support}. Depois de confirmar que é você, eles podem devolver o seu acesso.",
  "recover.worked": "Seu código funcionou. Agora faça login como de costume.",
  "recover.passkeys":
    "Suas chaves de acesso continuam funcionando. Se alguma estava em um dispositivo perdido, remova-a.",
  "recover.stepCode": "Digitar código",
  "recover.stepSignIn": "Fazer login",
  "recover.stepSetUp": "Configurar",
  "recover.stepSave": "Salvar códigos",

  "notMe.title": "Não foi você?",
  "notMe.noLink": "Abra de novo o link do e-mail. Se ele já foi usado, fale com {support}.",
  "notMe.about":
    "Avisamos sobre uma alteração na sua conta de {app}. Se você não a fez nem pediu, toque no botão.",
  "notMe.effect":
    "Vamos encerrar suas sessões em todos os dispositivos, cancelar seus códigos de recuperação e alertar nossa equipe.",
  "notMe.submit": "Não fui eu",
  "notMe.otherwise": "Se foi você, basta fechar esta página.",
  "notMe.doneTitle": "Todas as suas sessões foram encerradas",
  "notMe.done":
    "Seus códigos de recuperação não valem mais, e fomos alertados. Faltam duas coisas para você fazer.",
  "notMe.password":
    "Altere as senhas do seu e-mail e de qualquer conta que você usa para fazer login. Se você tem uma senha de {app}, altere-a também.",
  "notMe.toPassword": "Alterar minha senha",
  "notMe.contact":
    "Fale com {support}. Seu aviso não desfez a alteração nem removeu telefones ou apps autenticadores que outra pessoa tenha adicionado.",
  "password.title": "Altere sua senha",
  "password.sent": "Se houver uma conta com este endereço, enviamos um link para ele.",

  "error.other":
    "Algo deu errado. Tente de novo ou fale com {support} e informe este código: {code}",
  "error.later": "Não deu certo. Tente de novo em instantes.",
  "error.network": "Não houve resposta. Verifique sua conexão e tente de novo.",
  "error.unknown":
    "Não houve resposta. Tente de novo: se for recusado, a primeira tentativa funcionou.",
  "error.wrongSignIn": "O e-mail ou a senha estão errados. Confira os dois.",
  "error.email": "Confira o endereço de e-mail.",
  "error.disabled": "Esta conta está desativada. Fale com {support}.",
  "error.noAccount":
    "Não há conta de {app} com este endereço. Use o endereço com que você se cadastrou.",
  "error.strayAccount":
    "Não havia uma conta de {app} com este endereço. O link criou uma conta vazia, que não conseguimos remover. Fale com {support} para excluí-la.",
  "error.otherAccount": "Essa é outra conta. Use a conta com que você fez login.",
  "error.address": "O endereço desta página não está certo. Use o link que você recebeu.",
  "error.notSetUp":
    "Esta página não está bem configurada. Fale com {support} e avise que o login por {host} não é permitido.",
  "error.switchedOff": "Isso não está ativado aqui. Use outra forma ou fale com {support}.",
  "error.slowCheck": "Não foi possível verificar seu login a tempo. Tente de novo.",
  "error.overdue":
    "Você não pode fazer login porque a verificação em duas etapas não foi configurada a tempo. Fale com {support} para pedir mais prazo e volte aqui.",
  "error.signedOut": "Sua sessão terminou. Faça login de novo.",
  "error.confirmFirst": "Primeiro, confirme que é você.",
  "error.tooMany": "Houve tentativas demais. Aguarde alguns minutos e tente de novo.",
  "error.popupBlocked":
    "Não foi possível abrir a janela de login. Permita pop-ups e tente de novo.",
  "error.popupClosed": "A janela de login foi fechada. Tente de novo.",
  "error.usedLink": "Este link já foi usado ou há um mais recente. Peça um novo link.",
  "error.noCode": "Digite o código.",
  "error.recoveryCodeHere":
    "Isso parece um código de recuperação. Para usá-lo, escolha “Perdeu o celular?”.",
  "error.wrongCode": "O código está errado. Confira e tente de novo.",
  "error.usedCode": "O código está errado ou já foi usado. Aguarde o próximo código e digite-o.",
  "error.expiredCode": "O código expirou. Peça um novo.",
  "error.expiredKey":
    "Demorou demais, então aqui está uma nova chave. Apague a entrada antiga no app e leia o código de novo.",
  "error.spentKey":
    "Houve códigos errados demais, então aqui está uma nova chave. Apague a entrada antiga no app, confira o relógio do celular e leia o código de novo.",
  "error.tooSlow": "Demorou demais. Recomece por aqui.",
  "error.methodGone": "Esse telefone ou app foi removido da sua conta. Recomece por aqui.",
  "error.phone": "Digite um número de celular válido, começando com + e o código do país.",
  "error.added": "Você já adicionou esse.",
  "error.full": "Não é possível adicionar mais. Remova um antes.",
  "error.unverified": "Primeiro, confirme seu endereço de e-mail.",
  "error.firstStep": "Faça login com sua senha ou com outra conta e tente de novo.",
  "error.smsOff":
    "O envio de SMS está desativado aqui. Use um app autenticador ou fale com {support}.",
  "error.smsCountry":
    "Não é possível enviar SMS para o país deste número. Use um app autenticador ou fale com {support} para liberá-lo.",
  "error.smsRefused":
    "Não foi possível enviar um SMS para este número. Aguarde alguns minutos ou use outra forma. Se continuar, fale com {support}.",
  "error.smsQuota": "Foram enviados SMS demais. Aguarde alguns minutos ou use outra forma.",
  "error.robotCheck":
    "A verificação de que você não é um robô falhou. Tente de novo. Se continuar, fale com {support}.",
  "error.recovery":
    "O e-mail e o código não correspondem. Confira os dois ou fale com {support} para pedir um novo código.",
  "error.recoveryRetried":
    "A tentativa anterior pode ter funcionado e gastado o código. Volte e faça login. Se nenhum código for pedido, configure de novo a verificação em duas etapas.",
  "error.oneCode": "Digite apenas um código.",
  "error.disputeLink":
    "Este link já foi usado ou expirou. Em caso de dúvida, altere sua senha e fale com {support}.",

  "refusal.administrator": "seu administrador",
  "refusal.overdue":
    "Sua conta precisava ter a verificação em duas etapas até {time}. Fale com {support} para pedir mais prazo.",
  "refusal.overdueNow":
    "Sua conta já deveria ter a verificação em duas etapas. Fale com {support} para pedir mais prazo.",
  "refusal.help": "Para obter ajuda, acesse {url}",
  "refusal.unchecked":
    "Não foi possível verificar seu login agora. Tente de novo em alguns minutos.",

  "mail.changedSubject": "A verificação em duas etapas da sua conta de {app} foi alterada",
  "mail.lastChanceSubject": "Ação necessária: configure a verificação em duas etapas de {app}",
  "mail.exemptSubject": "Você já pode fazer login em {app} novamente",
  "mail.codeIssuedSubject": "Um código de recuperação foi emitido para sua conta de {app}",
  "mail.changed": "A verificação em duas etapas da sua conta de {app} foi alterada em {time}.",
  "mail.changedByAdmin":
    "A verificação em duas etapas da sua conta de {app} foi alterada por um administrador em {time}.",
  "mail.undoneSubject": "Uma alteração na sua conta de {app} foi desfeita",
  "mail.undone":
    "Um administrador desfez uma alteração na verificação em duas etapas da sua conta de {app} em {time}.",
  "mail.closedSubject": "Analisamos o seu aviso sobre a sua conta de {app}",
  "mail.closed":
    "Você nos avisou que uma alteração na sua conta de {app} não foi sua. Um administrador analisou e encerrou o caso em {time}.",
  "mail.closedDoubt": "Se algo ainda parecer errado, fale com {support} imediatamente.",
  "mail.phone": "telefone {number}",
  "mail.app": "app autenticador",
  "mail.other": "uma segunda etapa",
  "mail.added": "Adicionado: {method}",
  "mail.putBack": "Restaurado: {method}",
  "mail.removed": "Removido: {method}",
  "mail.details": "Os dados da sua segunda etapa foram alterados.",
  "mail.noneLeft":
    "A verificação em duas etapas agora está desativada, e os códigos de recuperação que você tinha não valem mais.",
  "mail.codesNew": "Novos códigos de recuperação foram gerados. Os anteriores não valem mais.",
  "mail.codeIssued":
    "Um código de recuperação foi emitido. Até {time}, ele pode remover seus telefones e apps autenticadores.",
  "mail.codeUsed": "Um código de recuperação foi usado.",
  "mail.codesGone": "Seus códigos de recuperação não valem mais.",
  "mail.exempt": "Você pode fazer login de novo, sem a verificação em duas etapas, até {time}.",
  "mail.lastChance":
    "Houve um login na sua conta sem a verificação em duas etapas, cujo prazo já terminou. Isso será possível até {time}.",
  "mail.passkeysRemoved": "Suas chaves de acesso foram removidas.",
  "mail.signedOut": "Suas sessões foram encerradas em todos os dispositivos.",
  "mail.codeByPhone":
    "Informamos o código por telefone ou pessoalmente, nunca por e-mail. Não o compartilhe com ninguém. Digite-o aqui:",
  "mail.codeInApp":
    "Informamos o código por telefone ou pessoalmente, nunca por e-mail. Não o compartilhe com ninguém. Digite-o em {app}.",
  "mail.getCodes": "Gere novos códigos de recuperação:",
  "mail.nothingToDo":
    "Se você já esperava por isso, não precisa fazer nada. Para ver suas configurações:",
  "mail.check": "Confira se todos os telefones e apps autenticadores da sua conta são seus:",
  "mail.setUp": "Configure a verificação em duas etapas:",
  "mail.setUpBy": "Configure a verificação em duas etapas até {time}:",
  "mail.setUpOrBlocked":
    "Configure a verificação em duas etapas até {time} ou você não poderá fazer login:",
  "mail.blocked":
    "Você não pode fazer login sem a verificação em duas etapas. Fale com {support} para pedir prazo para configurá-la.",
  "mail.inApp": "Faça login em {app} e abra as configurações da sua conta.",
  "mail.doubt": "Se você não fez nem pediu isso, fale com {support} imediatamente.",
  "mail.doubtLink":
    "Se você não fez nem pediu isso, avise-nos aqui e fale com {support} imediatamente. O link funciona uma única vez, por {duration}:",
  "mail.reminderSubject": "Configure a verificação em duas etapas de {app} até {time}",
  "mail.reminder": "Sua conta de {app} precisa da verificação em duas etapas até {time}.",
  "mail.reminderOrBlocked":
    "Sua conta de {app} precisa da verificação em duas etapas até {time}. Depois disso, você não poderá fazer login sem ela.",
  "mail.verifyFirst":
    "Primeiro, confirme seu endereço de e-mail: antes disso não é possível configurar a verificação em duas etapas.",
  "mail.setItUp": "Configure agora:",
  "mail.neverAsk":
    "Nunca compartilhe sua senha nem seus códigos. Nunca os pediremos por e-mail. Para obter ajuda, fale com {support}.",
};
