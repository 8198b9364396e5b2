"""fracdash"""
