from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("patients", "0005_share_one_lease"),
    ]

    operations = [
        migrations.AlterField(
            model_name="heldanswers",
            name="outcome",
            field=models.CharField(
                blank=True,
                choices=[
                    ("accepted", "Accepted"),
                    ("set aside", "Rejected"),
                    ("given", "Moved to the next patient"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="patient",
            name="code",
            field=models.CharField(max_length=64, verbose_name="participant ID"),
        ),
        migrations.AlterField(
            model_name="response",
            name="wording",
            field=models.CharField(
                choices=[("published", "Published"), ("stand-in", "Placeholder text")],
                max_length=10,
            ),
        ),
    ]
