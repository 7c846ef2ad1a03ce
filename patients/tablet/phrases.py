"""Everything that a patient reads apart from the instruments. Translations are in locale/."""

from django.utils.translation import gettext_noop as _

LANGUAGES = ("en", "es", "pt", "zh-hans", "zh-hant")

PHRASES = {
    "title": _("Questionnaire"),
    "language": _("Language"),
    "text-size": _("Text size"),
    "stop": _("Stop for now"),
    # Waiting, and entering a code
    "welcome": _("Welcome"),
    "ready": _("This tablet is ready. A member of staff will start your questions."),
    "have-code": _("If you were given a code, enter it here."),
    "start": _("Start"),
    "bad-code": _("That code does not work. Check it, or ask a member of staff for a new one."),
    "too-many": _("Too many wrong codes. Wait ten minutes, or ask a member of staff."),
    "holding": _(
        "This device still holds answers. Keep it switched on, with this page open. "
        "They will be sent when the network is back."
    ),
    "offline": _("This device has no network."),
    "offline-wait": _("Please wait until it is back."),
    "offline-kept": _("You can carry on. Your answers are kept."),
    "enter-a-code": _("Enter a code"),
    # Who is there
    "is-this-you": _("Is this you?"),
    "born-in": _("Year of birth"),
    "study-id": _("Participant ID"),
    "its-me": _("Yes, this is me"),
    "not-me": _("No, this is not me"),
    "how": _("There are no right or wrong answers. Take as long as you need."),
    "welcome-back": _("Welcome back"),
    "ask-year": _("To carry on, enter the year you were born."),
    "wrong-year": _("That is not the year we have. Try again, or ask a member of staff."),
    "new-patient": _("I am someone else"),
    "carry-on": _("Carry on"),
    "name-hidden": _("The name is hidden to keep it private."),
    "questions-for": _("Questions for"),
    "not-yours": _(
        "If these questions are not for you, hand the tablet back to a member of staff."
    ),
    # Answering
    "part": _("Part {number} of {total}"),
    "question": _("Question {number} of {total}"),
    "back": _("Back"),
    "next": _("Next"),
    "clear": _("Remove my answer"),
    "touch-line": _("Touch the line where your answer is."),
    "enter-number": _("Enter a number from {min} to {max}."),
    "enter-whole": _("Enter a whole number from {min} to {max}."),
    "too-precise": _("Use fewer digits after the decimal point."),
    "if-applies": _("Answer this only if it applies to you."),
    "skip-title": _("You have not answered this question"),
    "skip-ask": _("Do you want to skip it?"),
    "answer-it": _("Go back and answer"),
    "skip": _("Skip this question"),
    "needed": _("This question needs an answer. Ask a member of staff if you need help."),
    # Review
    "last-step": _("Last step"),
    "on-line": _("{value}, on a line from {min} to {max}"),
    "review": _("Check your answers"),
    "past-list": _("Go to the end of the list"),
    "to-review": _("Back to your answers"),
    "complete": _("You have answered every question."),
    "gaps": _("Questions without an answer: {count}"),
    "gaps-plain": _("Some questions have no answer. They are marked below."),
    "unanswered": _("Not answered"),
    "change": _("Change"),
    "give-answer": _("Answer"),
    "send": _("Send my answers"),
    "send-and-go-on": _("Send and carry on"),
    "send-with-gaps": _("Send with these gaps"),
    # Pausing and ending
    "still-there": _("Are you still there?"),
    "hidden": _("Your answers are hidden to keep them private. Nothing is lost."),
    "paused": _("Paused"),
    "reconnecting": _("You can carry on when the network is back."),
    "stop-title": _("Do you want to stop for now?"),
    "stop-ask": _("Your answers so far are kept. A member of staff can help you carry on later."),
    "stopped": _("Your answers are kept"),
    "not-finished": _("You have not finished yet."),
    "staff-resume": _("A member of staff can help you carry on later."),
    "thanks": _("Thank you"),
    "hand-back": _("Please hand the tablet back to a member of staff."),
    "close-page": _("You have finished. You can put your device away."),
    "done": _("Done"),
    # At home
    "call-us": _(
        "Nobody reads your answers straight away. If you feel unwell or need help, "
        "call your care team. In an emergency, call the emergency number."
    ),
    "waiting-for-you": _("Your questions are ready."),
    "not-yet": _("Your questions will be ready on {day}. Please come back then."),
    "all-done": _("You have answered these questions. There is nothing more to do."),
    "link-gone": _("This link no longer works. Your care team can give you a new one."),
    "link-until": _("You can carry on with the same link until {day}."),
    "stop-ask-home": _("Your answers so far are kept."),
    "needed-home": _("This question needs an answer."),
    "wrong-year-home": _("That is not the year we have. Try again."),
    "not-me-home": _(
        "These questions are for someone else. You can close this page. If the link was "
        "sent to you by mistake, please tell the care team."
    ),
    "wrong-years-home": _(
        "The questions are closed to keep them private. Your answers are kept. Open your "
        "link again to carry on."
    ),
    "mail-invitation": _("Your questions are ready"),
    "mail-reminder": _("A reminder: your questions are waiting"),
    "mail-ask": _("{site} would like to know how you are. Please open this link to answer:"),
    "mail-until": _("The link works until {day}. It is only for you, so please do not pass it on."),
    "mail-stop": _("If you do not want these e-mails, tell your care team."),
    # On a panel
    "panel-ask": _(
        "We are writing a questionnaire for patients. Please tell us how clear each question is. "
        "You do not need to answer the questions themselves."
    ),
    "panel-kept": _(
        "What you tell us is saved as you go. You can stop, and come back with the same link."
    ),
    "panel-rated": _("Questions done: {count} of {total}"),
    "how-clear": _("How clear is this question?"),
    "clear-1": _("Not clear"),
    "clear-2": _("Not very clear"),
    "clear-3": _("Quite clear"),
    "clear-4": _("Very clear"),
    "panel-comment": _("If you like, say how it could be better. Do not give your name."),
    "panel-reworded": _("This question has changed since you saw it. Please look at it again."),
    "panel-unsaved": _(
        "This is not saved yet. Keep this page open, check your connection and try again."
    ),
    "panel-gone": _(
        "This link no longer works. If you had more to say, ask the person who sent it."
    ),
    "mail-panel": _("Please help us check a questionnaire"),
    "mail-panel-ask": _(
        "We are writing a questionnaire, and would value your view of its questions. Please open "
        "this link:"
    ),
    # On paper
    "date": _("Date"),
    "tick-one": _("Tick one box for each question."),
    "mark-line": _("Mark the line where your answer is."),
}
