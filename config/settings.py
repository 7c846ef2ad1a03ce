"""Settings. Everything that an installation may change comes from the environment."""

import os
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

from csp.constants import NONCE, NONE, SELF

from config import database, home, mail_server

HOME = home.folder()
PACKAGE = Path(__file__).parent
# A wheel carries templates, styles and translations inside this package; a checkout, beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent

DEMO = os.environ.get("CANDOR_DEMO") == "1"
DEBUG = False
SECRET_KEY = os.environ.get("CANDOR_SECRET_KEY") or home.secret_key()
# Tablets reach a clinic's server by whatever name or address it has.
ALLOWED_HOSTS = os.environ.get("CANDOR_HOSTS", "*").replace(",", " ").split()

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "accounts",
    "questionnaires",
    "studies",
    "patients",
    "analytics",
    "exchange",
    "config",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "csp.middleware.CSPMiddleware",
    "config.middleware.private_pages",
    "config.middleware.no_nul_in_addresses",
    "accounts.repeated_posts.middleware.FormsTakeEffectOnce",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "config.middleware.anonymous_tablets",
    "django.contrib.messages.middleware.MessageMiddleware",
    "accounts.middleware.idle_sign_out",
    "accounts.middleware.within_limits",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "accounts.middleware.SecondFactorRequired",
    "config.middleware.NoNulInForms",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "patients.views.view_log.record_views",
]
ROOT_URLCONF = "config.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "accounts.repeated_posts.tags"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "config.navigation.context",
            ],
        },
    }
]
# The editor has a field for every text, and an instrument may have 1,000 items.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
FORM_RENDERER = "config.forms.Renderer"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", PACKAGE.parent / "analytics" / "report" / "static"]
# Served from the package with no collecting step, and revalidated so that upgrades show at once.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

DATABASES = {"default": database.parse(os.environ.get("DATABASE_URL", ""), HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
# By account and never by address, which a whole clinic shares. axes.W006 asks for the opposite.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "accounts.lockout.email_entered"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_DISABLE_ACCESS_LOG = True  # the audit trail has every sign-in
AXES_ENABLE_ADMIN = False
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}
OTP_TOTP_ISSUER = "Candor"
STAFF_IDLE_AFTER = int(os.environ.get("CANDOR_STAFF_IDLE_AFTER", 30 * 60))
# Some addresses hold a secret, so no request says which page it came from.
SECURE_REFERRER_POLICY = "strict-origin"
# Nothing comes from another host. The nonce is for the one script inside patients' pages.
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "script-src": [SELF, NONCE],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
# Cookies ignore the port, so a demo beside a real installation needs names of its own.
COOKIE_PREFIX = "candor_demo" if DEMO else "candor"
SESSION_COOKIE_NAME = f"{COOKIE_PREFIX}_staff"
CSRF_COOKIE_NAME = f"{COOKIE_PREFIX}_csrf"
SESSION_COOKIE_AGE = 12 * 60 * 60
# In the session, so that signing out leaves no message about a patient on the device.
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["exchange.api.authentication.Bearer"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "exchange.api.listing.Pages",
    "DEFAULT_FILTER_BACKENDS": ["exchange.api.listing.Filters"],
    "DEFAULT_SCHEMA_CLASS": "exchange.api.schema.Described",
    "EXCEPTION_HANDLER": "exchange.api.errors.handle",
    "DEFAULT_THROTTLE_CLASSES": ["rest_framework.throttling.UserRateThrottle"],
    # For each user, so that one runaway script slows nobody else. `pages` is for staff's browsers.
    "DEFAULT_THROTTLE_RATES": {"user": "1200/minute", "pages": "1200/minute"},
    "NUM_PROXIES": 0,  # the web server has already applied a trusted proxy's X-Forwarded-For
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Candor",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SERVE_INCLUDE_SCHEMA": False,
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": [],
}

LANGUAGE_CODE = "en"
LOCALE_PATHS = [ASSETS / "locale"]
TIME_ZONE = "UTC"

# Seconds without a touch until a tablet covers the answers, and until it asks who is there.
TABLET_HIDE_AFTER = int(os.environ.get("CANDOR_TABLET_HIDE_AFTER", 3 * 60))
TABLET_LOCK_AFTER = int(os.environ.get("CANDOR_TABLET_LOCK_AFTER", 15 * 60))
# After each change of screen, a tablet ignores taps for this many milliseconds.
TABLET_SETTLING_MS = int(os.environ.get("CANDOR_TABLET_SETTLING_MS", 500))
# A tablet asks every few seconds, so one that takes longer to fetch a patient is asleep or offline.
TABLET_FETCH_SECONDS = float(os.environ.get("CANDOR_TABLET_FETCH_SECONDS", 10))

# Where links in mail lead. Without CANDOR_URL that is wherever `candor serve` listens.
PUBLIC_URL = os.environ.get("CANDOR_URL", "").rstrip("/")
URL = PUBLIC_URL or os.environ.get("CANDOR_LISTENS_AT", "http://127.0.0.1:8000")
# The addresses of proxies whose X-Forwarded-For and X-Forwarded-Proto are believed.
PROXIES = [] if DEMO else os.environ.get("CANDOR_PROXY", "").replace(",", " ").split()
if URL.lower().startswith("https://") and not DEMO:
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    CSRF_TRUSTED_ORIGINS = ["https://" + urlsplit(URL).netloc.lower()]
    # Behind a proxy that is not believed every request looks plain, and a redirect would loop.
    SECURE_SSL_REDIRECT = bool(PROXIES)
    SECURE_REDIRECT_EXEMPT = ["^health/$"]
    # Browsers' preload lists take whole domains, which is for the hospital to decide.
    SILENCED_SYSTEM_CHECKS += ["security.W021"]
vars().update(mail_server.parse("" if DEMO else os.environ.get("CANDOR_SMTP_URL", "")))
EMAIL_BACKEND = "accounts.mail.smtp.EmailBackend"
# A fault in this file stops only mail, and Status names it. Patients must still be able to answer.
SMTP_CA_FILE = "" if DEMO else os.environ.get("CANDOR_SMTP_CA_FILE", "")
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("CANDOR_MAIL_FROM", "Candor <candor@localhost>")

CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL") or "filesystem://localhost/"
# A job whose worker has been silent for this long is given to another worker.
JOB_LEASE_SECONDS = float(os.environ.get("CANDOR_JOB_LEASE_SECONDS", 30))
# No periodic task waits longer than this between its runs. config/celery.py has their intervals.
LONGEST_SWEEP_SECONDS = float(os.environ.get("CANDOR_LONGEST_SWEEP_SECONDS", 3600))
# A stale report that nobody has opened waits this long before it is computed again.
REPORT_DELAY_SECONDS = float(os.environ.get("CANDOR_REPORT_DELAY_SECONDS", 0))
# The report worker's `nice`, so that patients come first when the cores are short.
REPORT_NICENESS = int(os.environ.get("CANDOR_REPORT_NICENESS", 15))

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "config.logs.RedactingFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    # At WARNING, Django logs the address of each page not found, and some addresses hold a secret.
    "loggers": {"django": {"level": "ERROR"}, "axes": {"level": "ERROR"}},
}
