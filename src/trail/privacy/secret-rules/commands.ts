// Passwords on command lines, where no name gives them away.
import { matcherOf, type Rule, type Span } from './finder';
import { readValue, type Value, wholeSpan } from './read-value';
import { isHex, isLiteral, isLocation, looksLikePassword, looksRandom } from './values';

/** The programs, parted by commas; and what stands just before the password in their arguments. */
type Command = [programs: string, lead: RegExp, example: string, counterExample: string];

// prettier-ignore
const COMMANDS: Command[] = [
  ['mysql,mysqldump,mysqladmin,mysqlimport,mysqlcheck,mysqlshow,mysqlsh,mariadb,mariadb-dump,mariadb-admin', /\s-p(?![\d.]+:\d)/g, 'mysql -u root \\\n  -p⟦hunter⟧ app', 'docker run --name mysql -p3306:3306 mysql:8'],
  ['mongo,mongosh,mongodump,mongorestore,mongoexport,mongoimport,cqlsh,cypher-shell,ovftool,rdesktop,psexec', /\s-p (?![\d.]+:\d)/g, 'mongosh -u me -p ⟦hunter⟧', 'docker run --name mongo -p 27017:27017'],
  ['docker,podman,buildah,skopeo,nerdctl,helm,oras,crane,az,oc,cf,argocd', /\s-p (?<=\blogin\b[^]*)/g, 'az login -u me -p ⟦hunter⟧', 'docker compose -p shop up'],
  ['sshpass', /^ -p ?/g, 'sshpass -p ⟦hunter⟧ ssh -p 22 box', 'sshpass -e ssh -p 22 box'],
  ['redis-cli,valkey-cli,redis-benchmark', /\s(?:-a|--pass|AUTH|auth) /g, 'redis-cli -a ⟦hunter⟧ ping', 'redis-cli -a "$REDIS_PASSWORD"'],
  ['sqlcmd,bcp,osql,isql,mosquitto_pub,mosquitto_sub,ipmitool,zip,unzip', /\s-P ?/g, "sqlcmd -U sa -P '⟦hunter⟧'", 'unzip -p a.zip notes'],
  ['7z,7za,7zr,7zz,rar,unrar', /\s-h?p(?=\S)/g, '7z a -p⟦hunter⟧ a.7z', '7z a -p a.7z'],
  ['ldapsearch,ldapadd,ldapmodify,ldapdelete,ldapwhoami,ldappasswd', /\s-w /g, 'ldapsearch -w ⟦hunter⟧', 'ldapsearch -W -b dc=org'],
  ['curl,http,https,xh,httpie', /\s(?:-[a-zA-Z]{0,4}[uUa] ?|--(?:proxy-)?(?:user|auth)[ =])["']?[^\s:"']{0,128}:(?!\/\/)/g, 'curl localhost \\\n  -u me:⟦hunter⟧', 'curl -u me localhost:8080'],
  ['curl', /\s(?:-u ?|--user[ =])["']?(?=[\w-]{20,128}:["']?(?:\s|$))/g, 'curl -u ⟦{a32}:⟧ localhost', 'curl -u me: localhost'],
  ['smbclient,rpcclient,smbget,smbcacls', /\s(?:-U ?|--user[ =])["']?[^\s%]{1,128}%/g, 'smbclient -U me%⟦hunter⟧', 'smbclient -U me //box/share'],
  ['lftp', /\s-u [^\s,]{1,128},/g, 'lftp -u me,⟦hunter⟧ box', 'lftp -u me box'],
  ['openssl', /\s(?:["']?pass:|-k )/g, 'openssl rsa -passin pass:⟦hunter⟧', 'openssl rsa -passin env:PW'],
  ['ssh-keygen', /\s-[NP] /g, 'ssh-keygen -N ⟦hunter⟧', 'ssh-keygen -N "" -f id'],
  ['htpasswd,mosquitto_passwd', /^(?= (?:-\w+ )*-\w*b)(?: -C \d+| -\w+)+(?: \S+){1,2} (?=(?:"[^"]*"|'[^']*'|\S+)\s*(?:$|>))/g, 'htpasswd -b users me ⟦hunter⟧', 'htpasswd -c users me'],
  ['rabbitmqctl', /\s(?:add_user|change_password|authenticate_user) \S+ /g, 'rabbitmqctl add_user me ⟦hunter⟧', 'rabbitmqctl list_users'],
  ['mc', /^ (?:alias set|config host add) \S+ https?:\S+ \w\S* /g, 'mc alias set s3 http://box:9000 me ⟦hunter⟧', 'mc alias set s3 http://box:9000 --api S3v4'],
  ['doctl,glab,uv', /\s-t (?=[\w.-]{16})(?=\S*\d)(?<=^ (?:auth|publish|d|databases|balance) [^]*)/g, 'glab auth login -t ⟦{a20}⟧', 'glab mr create -t release-2024-06-01'],
  ['pdfinfo,pdftotext,pdffonts,pdfdetach,pdfimages,pdftoppm', /\s-[uo]pw /g, 'pdftotext -upw ⟦hunter⟧ a.pdf', 'pdftotext -layout a.pdf'],
  ['snmpwalk,snmpget,snmpset,snmpbulkwalk', /\s-[AX] /g, 'snmpwalk -v 3 -a SHA -A ⟦hunter⟧ box', 'snmpwalk -v 3 -a SHA -x AES box'],
  ['networksetup', /^ -setairportnetwork \S+ (?:"[^"]*"|\S+) /g, 'networksetup -setairportnetwork en0 Home ⟦hunter⟧', 'networksetup -setairportnetwork en0 Home'],
  ['sqlplus,expdp,impdp,rman', /\s\w{1,64}\//g, 'sqlplus scott/⟦tiger⟧', 'sqlplus / as sysdba'],
  ['nmcli', /\s(?:password|wifi-sec\.psk) /g, 'nmcli dev wifi connect Home password ⟦hunter⟧', 'nmcli dev wifi show-password'],
  ['wpa_passphrase', /^ (?:"[^"]*"|\S+) (?=(?:"[^"]*"|\S+)\s*(?:$|>))/g, 'wpa_passphrase Home ⟦hunter⟧', 'wpa_passphrase reads it from its input'],
  ['vault,bao,bw', /^ (?:login|unlock|operator unseal) (?=\S{16})(?![a-z]+=)/g, 'vault login ⟦{a24}⟧', 'vault login -method=oidc'],
  ['gh,az,gcloud,aws', /\s(?:-b|--body|--value)[ =](?:(?<=\bsecrets? (?:set|create)[^]*|SecureString[^]*)|(?=[^]*SecureString))/g, 'gh secret set DEPLOY --body ⟦hunter⟧', 'gh issue create --body hello'],
  ['kubectl,oc', /\s--from-literal[= ](?<=create secret[^]*)["']?(?![\w.-]*(?:user|name|host|port))[\w.-]+=/gi, 'kubectl create secret generic db --from-literal=dsn=⟦hunter⟧', 'kubectl create configmap db --from-literal=mode=fast'],
  ['dotnet,nuget,choco', /\s-k (?<=\bpush\b[^]*)|user-secrets set \S+ /g, 'dotnet nuget push a.nupkg -k ⟦hunter⟧', 'dotnet nuget push a.nupkg -s local'],
  ['security', /\s-w (?<=add-\w+-password[^]*)|\s-p (?<=-keychain[^]*)|\s-P (?<=^ import[^]*)/g, 'security unlock-keychain -p ⟦hunter⟧', 'security find-generic-password -w -s mail'],
  ['ConvertTo-SecureString', /^(?: -(?:AsPlainText|Force|String))* (?=["']|\S+ -AsPlainText)/gi, 'ConvertTo-SecureString "⟦hunter⟧" -AsPlainText', 'ConvertTo-SecureString $typed -AsPlainText'],
  ['cmdkey,xfreerdp,wlfreerdp', /\s\/p(?:ass)?:/gi, 'cmdkey /add:box /user:me /pass:⟦hunter⟧', 'cmdkey /list'],
  ['schtasks,signtool', /\s\/r?p /gi, 'schtasks /create /ru me /rp ⟦hunter⟧', 'schtasks /create /ru me /rp *'],
  ['net', /^ user (?:"[^"]*"|[^\s/]+) (?=[^\s/]+\s*(?:$|\/))|^ use (?:\S{1,2} )?\\\\\S+ (?:\/u\S+ )?(?!\/)/gi, 'net user ann ⟦hunter⟧ /add', 'net user ann /delete'],
];

/** Arguments past this are not read. */
const MAX_COMMAND_CHARS = 1024;
/** To the end of a command, over the continued lines of a Unix shell, PowerShell or cmd. */
const ARGUMENTS = String.raw`(?:[\\\x60^]\r?\n|"[^"\n]{0,256}"|'[^'\n]{0,256}'|[^\n|;&])*`;
const argumentsOf = new RegExp(`^${ARGUMENTS}`);

function literalAt(text: string, at: number): Value | undefined {
  const value = readValue(text, at);
  const isOption = !value?.quote && value?.text.startsWith('-');
  return value && isLiteral(value.text) && !isOption ? value : undefined;
}

function commandRule([programs, lead, example, counterExample]: Command): Rule {
  const names = programs.split(',');
  const matchProgram = matcherOf(
    new RegExp(`(?<![\\w.-])(?:${names.join('|')})(?:\\.exe)?(?= )`, 'i'),
  );
  return {
    name: `a password given to ${names[0]}`,
    words: names.flatMap((name) => [`${name} `, `${name}.exe `]),
    find(text, at, progress) {
      const program = matchProgram(text, at);
      if (!program) return [];
      const start = at + program[0].length;
      const rest = argumentsOf.exec(text.slice(start, start + MAX_COMMAND_CHARS))![0];
      // What lies far on may belong to a later command, whose arguments were not all read.
      if (!lead.source.startsWith('^'))
        progress.readTo = start + Math.min(rest.length, MAX_COMMAND_CHARS / 4);
      const values = [...rest.matchAll(lead)].map(({ 0: found, index }) =>
        literalAt(text, start + index + found.length),
      );
      return values.flatMap((value) => (value ? [wholeSpan(text, value)] : []));
    },
    example,
    counterExample,
  };
}

const matchEcho = matcherOf(
  /(?<![\w-])(?:echo|printf|yes)(?: -[ne]{1,2})?(?: ["']?%s(?:\\n)?["']?)? /,
);
const READS_PASSWORD =
  /^ ?\|[^\n|;&]*?(?:--[a-z-]*(?:password|token|passphrase)-(?:stdin|fd)|--with-token|\bsudo (?:-\w+ )*-k?S|\b(?:(?:ch|smb|vnc)?passwd(?!\S)(?<!\/passwd|grep passwd)|kinit|cryptsetup|secret (?:create|set|put)|secrets (?:create|versions add)))/;
const matchHereString = matcherOf(
  /(?<=(?:-stdin|--with-token|sudo -S|passwd|kinit)[^\n|;&]{0,128})<<< ?/,
);
const matchShortOption = matcherOf(/ [-/][pPk] /);
const matchPair = matcherOf(/-(?:basic-)?(?:auth|user|credentials|creds)[ =]["']?[\w.@-]{1,64}:/);

const OTHER_COMMANDS: Rule[] = [
  {
    name: 'a password echoed into a command',
    words: ['echo ', 'printf ', 'yes '],
    find(text, at) {
      const echo = matchEcho(text, at);
      const value = echo && literalAt(text, at + echo[0].length);
      if (!value) return [];
      const end = value.span[1] + (value.quote ? 1 : 0);
      const reader = READS_PASSWORD.exec(text.slice(end, end + MAX_COMMAND_CHARS))?.[0];
      const user = reader?.endsWith('chpasswd') ? value.text.indexOf(':') + 1 : 0;
      return reader && isLiteral(value.text.slice(user))
        ? [[value.span[0] + user, value.span[1]]]
        : [];
    },
    example: 'echo ⟦hunter⟧ | docker login -u me --password-stdin',
    counterExample: 'echo "$PW" | sudo -S true; echo hello | sudo tee /etc/motd',
  },
  {
    name: 'a password in a here-string',
    words: ['<<<'],
    find(text, at) {
      const sign = matchHereString(text, at);
      const value = sign && literalAt(text, at + sign[0].length);
      return value ? [value.span] : [];
    },
    example: 'sudo -S true <<< "⟦hunter⟧"',
    counterExample: 'wc -c <<< "hello"',
  },
  {
    name: 'a password after -p or -k, for any program',
    words: [' -p ', ' /p ', ' -k '],
    find(text, at): Span[] {
      const value = matchShortOption(text, at) && literalAt(text, at + 4);
      if (!value || isHex(value.text) || isLocation(value.text) || /[/:=,]/.test(value.text))
        return [];
      const hasUser = / (?:[-/][uU]|--user(?:name)?) [^\n|;&]*$/.test(
        text.slice(Math.max(0, at - 80), at),
      );
      const isPassword = hasUser || looksRandom(value.text);
      return isPassword && looksLikePassword(value.text) && /[A-Z]/.test(value.text)
        ? [value.span]
        : [];
    },
    example: 'tool -u me -p ⟦Summer2024⟧',
    counterExample: 'sudo -u me mkdir -p build2; mvn -P Java17Build',
  },
  {
    name: 'a user and a password in one option',
    words: ['-auth', '-basic-auth', '-user', '-cred'],
    find(text, at) {
      const user = matchPair(text, at);
      const value = user && literalAt(text, at + user[0].length);
      return value && looksLikePassword(value.text) ? [value.span] : [];
    },
    example: 'tool --auth me:⟦Summer2024⟧',
    counterExample: 'docker run --user 1000:1000',
  },
];

export const COMMAND_RULES = [...COMMANDS.map(commandRule), ...OTHER_COMMANDS];
