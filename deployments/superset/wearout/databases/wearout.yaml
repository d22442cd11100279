# Put in your server and database. Superset asks for the password in place of the Xs.
database_name: Wearout
sqlalchemy_uri: postgresql+psycopg2://dashboards:XXXXXXXXXX@localhost:5432/plant
expose_in_sqllab: true
allow_dml: false
allow_file_upload: false
extra: {}
uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
