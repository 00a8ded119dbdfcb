// Tokens with a shape of their own.
import { matcherOf, type Rule } from './finder';

/** Its prefixes; what follows one; an example of that (see `Rule`); and a counter-example. */
type Vendor = [name: string, prefixes: string, body: RegExp, example: string, harmless: string];

const alphanumeric = (least: number): RegExp => new RegExp(`[A-Za-z0-9]{${least},4096}`);
const urlSafe = (least: number): RegExp => new RegExp(`[\\w-]{${least},4096}`);
const dotted = (least: number): RegExp => new RegExp(`[\\w.=-]{${least - 1},4096}[\\w=-]`);
const base64 = (least: number): RegExp => new RegExp(`[\\w+/-]{${least},8192}={0,3}`);
const hex = (length: number): RegExp => new RegExp(`[a-fA-F0-9]{${length}}(?![A-Za-z0-9])`);

// prettier-ignore
const VENDORS: Vendor[] = [
  ['1Password key', 'A3-', /[A-Z0-9]{6}(?:-[A-Z0-9]{5,11}){4,5}/, '{U6}-{U11}-{U5}-{U5}-{U5}', 'PAPER'],
  ['1Password service', 'ops_eyJ', base64(100), '{a250}', 'x'],
  ['Adafruit', 'aio_', alphanumeric(28), '{a28}', 'read'],
  ['Adobe', 'p8e-', urlSafe(32), '{a32}', 'x'],
  ['age', 'AGE-SECRET-KEY-1', alphanumeric(58), '{U58}', '...'],
  ['Airtable', 'pat', /[A-Za-z0-9]{14}\.[a-f0-9]{64}/, '{a14}.{h64}', 'ternMatching.js'],
  ['Alibaba', 'LTAI', /[A-Za-z0-9]{12,20}\b/, '{a20}', 'L'],
  ['Anthropic, OpenAI', 'sk-ant- sk-proj- sk-svcacct- sk-admin- sk-or- sk-lf-', urlSafe(20), '{a48}', 'key'],
  ['OpenAI, DeepSeek', 'sk-', alphanumeric(20), '{a48}', 'learn'],
  ['Artifactory', 'AKCp cmVmd', alphanumeric(59), '{a69}', '8'],
  ['Atlassian', 'ATATT3 ATCTT3 ATBB', dotted(28), '{a180}', 'x'],
  ['AWS', 'AKIA ASIA ABIA ACCA', /[A-Z0-9]{16}\b/, '{U16}', 'N'],
  ['AWS Bedrock', 'ABSK bedrock-api-key-', base64(100), '{b120}', 'name'],
  ['AWS session', 'IQoJb3JpZ2lu FwoGZXIvYXdz FQoGZXIvYXdz', base64(100), '{b200}', '...'],
  ['Buildkite', 'bkua_ bkaa_ bkct_', dotted(40), '{h40}', 'token'],
  ['CircleCI', 'CCIPAT_ CCIPRJ_', urlSafe(40), '{a22}_{h40}', 'NAME'],
  ['Clojars', 'CLOJARS_', alphanumeric(60), '{h60}', 'USERNAME'],
  ['Cloudflare', 'v1.0-', /[a-f0-9]{24}-[a-f0-9]{146}/, '{h24}-{h146}', 'beta'],
  ['Contentful', 'CFPAT-', urlSafe(40), '{a43}', 'x'],
  ['crates.io', 'cio', /(?=[a-z]{0,31}[A-Z])[A-Za-z0-9]{32}\b/, 'Q{a31}', 'ns'],
  ['Databricks', 'dapi', hex(32), '{h32}', '_client'],
  ['DigitalOcean', 'dop_v1_ doo_v1_ dor_v1_', hex(64), '{h64}', 'token'],
  ['Docker Hub', 'dckr_pat_ dckr_oat_', urlSafe(20), '{a27}', 'token'],
  ['Docker Swarm', 'SWMTKN-1- SWMKEY-1-', base64(40), '{a50}-{a25}', 'token'],
  ['Doppler', 'dp.pt. dp.st. dp.ct. dp.sa. dp.scim. dp.audit.', dotted(40), '{a43}', 'x'],
  ['Dropbox', 'sl.', dotted(130), '{a140}', 'length'],
  ['Duffel, Shippo', 'duffel_test_ duffel_live_ shippo_live_ shippo_test_', urlSafe(40), '{a43}', 'key'],
  ['Dynatrace', 'dt0c01. dt0s01. dt0s16.', dotted(70), '{U24}.{U64}', 'sample'],
  ['EasyPost', 'EZAK EZTK', alphanumeric(54), '{a54}', '1'],
  ['Facebook, Square', 'EAAA EAAB EAAC EAAG EAAM', /(?<![+/]....)[\w-]{56,400}(?![\w+/=-])/, '{a100}', 'AAAA'],
  ['Figma', 'figd_', urlSafe(38), '{a40}', 'token'],
  ['Flutterwave', 'FLWSECK_TEST- FLWSECK-', urlSafe(12), '{h32}-X', 'key'],
  ['Fly.io', 'fo1_ fm1a_ fm1r_ fm2_', base64(43), '{b120}', 'token'],
  ['Frame.io', 'fio-u-', urlSafe(64), '{a64}', 'x'],
  ['GitHub', 'ghp_ gho_ ghu_ ghs_ ghr_', alphanumeric(20), '{a36}', 'token'],
  ['GitHub, fine-grained', 'github_pat_', /\w{22,4096}/, '{a22}_{a59}', 'name'],
  ['GitLab', 'glpat- gldt- glrt- glptt- glcbt- glft- glffct- gloas- glsoat- glimt- glagent- GR1348941', /[\w-]{20,4096}(?:\.\w{2})?(?:\.\w{9})?/, '{a20}', 'token'],
  ['Google', 'AIza GOCSPX-', urlSafe(24), '{a35}', 'Sy'],
  ['Google OAuth', 'ya29. 1//0', dotted(30), '{a90}', 'token'],
  ['Grafana', 'glc_ glsa_ eyJrIjoi', base64(32), '{a32}_{h8}', 'token'],
  ['Groq, Hugging Face, Replicate', 'gsk_ hf_ api_org_ r8_', alphanumeric(30), '{a40}', 'hub'],
  ['Harness', 'pat. sat.', /[\w-]{22}\.\w{24}\.\w{20}/, '{a22}.{a24}.{a20}', 'match'],
  ['Heroku', 'HRKU-', urlSafe(36), '{a60}', 'token'],
  ['HubSpot', 'pat-na1- pat-eu1-', urlSafe(36), '{h36}', 'token'],
  ['Infracost, Prefect, Pulumi', 'ico- pnu_ pnb_ pul-', alphanumeric(32), '{a40}', 'arrow'],
  ['JWT', 'eyJ', /[\w-]{8,2048}\.[\w-]{0,16384}\.[\w-]{0,4096}(?:\.[\w-]{8,16384}\.[\w-]{8,128})?/, '{a20}.{a40}.{a43}', 'hbGci'],
  ['LangSmith', 'lsv2_pt_ lsv2_sk_', urlSafe(32), '{h32}_{h10}', 'key'],
  ['Linear', 'lin_api_ lin_oauth_', alphanumeric(40), '{a40}', 'key'],
  ['Mailgun', 'key-', /(?<![\w-]key-)[a-f0-9]{32}\b/, '{h32}', 'value'],
  ['Mapbox', 'sk.eyJ', dotted(60), '{a60}.{a22}', 'x'],
  ['Netlify', 'nfp_ nfc_', alphanumeric(36), '{a36}', 'token'],
  ['New Relic', 'NRAK- NRII- NRAA- NRIQ-', urlSafe(27), '{U27}', 'KEY'],
  ['Notion', 'ntn_ secret_', /[A-Za-z0-9]{43,46}\b/, '{a46}', 'name'],
  ['npm', 'npm_', alphanumeric(36), '{a36}', 'config_cache'],
  ['NuGet', 'oy2', /[a-z0-9]{43}\b/, '{l43}', 'x'],
  ['NVIDIA', 'nvapi-', urlSafe(60), '{a64}', 'key'],
  ['Octopus', 'API-', /[A-Z0-9]{26,32}\b/, '{U26}', 'KEY'],
  ['OpenShift', 'sha256~', urlSafe(43), '{a43}', 'token'],
  ['Perplexity, xAI', 'pplx- xai-', alphanumeric(40), '{a48}', 'api'],
  ['Pinecone', 'pcsk_', urlSafe(50), '{a70}', 'key'],
  ['PlanetScale', 'pscale_tkn_ pscale_pw_ pscale_oauth_', dotted(32), '{a43}', 'x'],
  ['PostHog', 'phx_', alphanumeric(40), '{a43}', 'click'],
  ['Postman', 'PMAK-', urlSafe(59), '{h24}-{h34}', 'key'],
  ['PyPI', 'pypi-AgE', urlSafe(40), '{a90}', '...'],
  ['ReadMe, RubyGems', 'rdme_ rubygems_', alphanumeric(48), '{h70}', 'version'],
  ['Scalingo', 'tk-us-', urlSafe(48), '{a48}', 'east'],
  ['SendGrid', 'SG.', /[\w-]{22}\.[\w-]{43}/, '{a22}.{a43}', 'example'],
  ['Brevo', 'xkeysib- xsmtpsib-', urlSafe(64), '{h64}-{a16}', 'key'],
  ['Sentry', 'sntrys_ sntryu_', /[\w+/=]{64,1024}/, '{h64}', 'token'],
  ['SettleMint', 'sm_aat_ sm_pat_ sm_sat_', alphanumeric(16), '{a16}', 'x'],
  ['Shopify', 'shpat_ shpca_ shppa_ shpss_', hex(32), '{h32}', 'token'],
  ['Slack', 'xoxa- xoxb- xoxc- xoxe- xoxo- xoxp- xoxr- xoxs- xapp-', /(?=\d)[A-Za-z0-9-]{10,4096}/, '{d12}-{a24}', 'your-bot-token'],
  ['SonarQube', 'squ_ sqp_ sqa_', hex(40), '{h40}', 'token'],
  ['Sourcegraph', 'sgp_', urlSafe(40), '{h16}_{h40}', 'local'],
  ['Square', 'sq0atp- sq0csp-', urlSafe(22), '{a43}', 'x'],
  ['Stripe', 'sk_live_ sk_test_ sk_prod_ rk_live_ rk_test_ rk_prod_', alphanumeric(10), '{a24}', 'key'],
  ['Stripe webhook', 'whsec_', /[A-Za-z0-9+/=]{24,4096}/, '{a32}', 'test'],
  ['Supabase', 'sbp_ sb_secret_', urlSafe(30), '{h40}', 'key'],
  ['Tailscale', 'tskey-', urlSafe(24), 'auth-{a12}-{a32}', 'auth'],
  ['Tavily', 'tvly-', urlSafe(32), '{a32}', 'key'],
  ['Typeform', 'tfp_', urlSafe(40), '{a59}', 'token'],
  ['Vault', 'hvs. hvb. hvr.', urlSafe(24), '{a90}', 'token'],
];

/** A token starts a word, or follows an escape such as `\n` or `%3D`. */
const TOKEN_START = /(?<![A-Za-z0-9])|(?<=\\[nrt]|%[0-9A-F]{2})/;
/** Such as `sk_test_xxxxxxxx` in a manual, or a long name that starts like a token. */
const isMadeUp = (body: string): boolean =>
  /^(.)\1*$|[xX]{8}|EXAMPLE$/.test(body) || /^(?:[a-z]+[_-]){2,}[a-z]+$/.test(body);

function vendorRule([name, prefixes, body, example, harmless]: Vendor): Rule {
  const words = prefixes.split(' ');
  const prefix = words.join('|').replaceAll('.', '\\.');
  const match = matcherOf(new RegExp(`(?:${TOKEN_START.source})(?:${prefix})(${body.source})`));
  return {
    name,
    words,
    find(text, at, progress) {
      const found = match(text, at);
      if (!found) return [];
      progress.readTo = at + found[0].length;
      return isMadeUp(found[1]) ? [] : [[at, progress.readTo]];
    },
    example: `⟦${words[0]}${example}⟧`,
    counterExample: words[0] + harmless,
  };
}

export const VENDOR_RULES = VENDORS.map(vendorRule);
