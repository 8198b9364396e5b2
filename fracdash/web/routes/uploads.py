from flask import Blueprint

routes = Blueprint("uploads", __name__)
