from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from shopplan.migrations import migrate
from shopplan.store.database import Database
from shopplan.store.tables import metadata
from tests.support.processes import SHOPPLAN, Process, clean_environment, shopplan


def test_several_migrators_at_once_leave_the_schema_of_the_models(database_url):
    migrators = [Process([*SHOPPLAN, "migrate"], clean_environment(database_url=database_url)) for _ in range(4)]
    assert [migrator.popen.wait() for migrator in migrators] == [0] * 4, [migrator.output for migrator in migrators]
    with Database(database_url).reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection, opts={"compare_type": True}), metadata) == []


def test_a_database_from_a_later_release_is_left_alone(database_url):
    migrate(database := Database(database_url))
    with database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    done = shopplan("migrate", database_url=database_url)
    assert (done.returncode, "Upgrade Shopplan" in done.stderr) == (1, True)
